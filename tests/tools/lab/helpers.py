"""Small levels for the lab's tests, and a way to wait for its background work."""

import time

from pathing.tools.lab.command import open_lab

ROOMS = """\
S....#....
.....#....
..........
.....#...G
.....#....
"""


def lab_on(folder, text=ROOMS, name="rooms.txt"):
    file = folder / name
    file.write_text(text)
    return settle(open_lab(str(file)))


def settle(lab, frame=None):
    """Run frames until the lab has nothing left to work out."""
    deadline = time.monotonic() + 120
    while True:
        frame() if frame else lab.update(0)
        if not lab.busy:
            return lab
        assert time.monotonic() < deadline, "the lab never came to rest"
        time.sleep(0.002)


def notice_saves(lab):
    """Let enough time pass for a changed file to be seen twice and read."""
    for _ in range(3):
        lab.update(lab.watch.POLL_SECONDS)
    return settle(lab)


def stroke(lab, cells, ground):
    lab.sketch.paint(cells, ground)
    lab.sketch.end_stroke()
    return settle(lab)


def tiled_map(rows, objects="", attributes='orientation="orthogonal"', image="tiles.png"):
    """A TMX map in which '#' is a solid tile and '~' is water that only a swimmer crosses."""
    data = ",".join(str(".#~".index(mark) + 1) for row in rows for mark in row)
    size = f'width="{len(rows[0])}" height="{len(rows)}"'
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<map version="1.10" tiledversion="1.10.2" {attributes} renderorder="right-down" {size}
     tilewidth="16" tileheight="16" infinite="0" nextlayerid="3" nextobjectid="99">
 <tileset firstgid="1" name="t" tilewidth="16" tileheight="16" tilecount="3" columns="3">
  <image source="{image}" width="48" height="16"/>
  <tile id="1"><properties><property name="solid" type="bool" value="true"/></properties></tile>
  <tile id="2"><properties><property name="solid" type="bool" value="true"/>
   <property name="terrain" value="water"/></properties></tile>
 </tileset>
 <layer id="1" name="Ground" {size}><data encoding="csv">{data}</data></layer>
 <objectgroup id="2" name="Things">{objects}</objectgroup>
</map>"""


def thing(number, kind, cell, name="", **properties):
    listed = "".join(f'<property name="{k}" value="{v}"/>' for k, v in properties.items())
    x, y = (16 * part + 8 for part in cell)
    return (
        f'<object id="{number}" name="{name}" type="{kind}" x="{x}" y="{y}">'
        f"<properties>{listed}</properties><point/></object>"
    )
