import base64
import json
import random
import re
import tracemalloc

import numpy as np
import pytest

from pathing import LevelError
from tests.formats.test_tiled_files import json_layer, tmj
from tests.formats.tiled_maps import (
    COMPRESSORS,
    Ref,
    box,
    chunked_layer,
    element,
    layer,
    line,
    objects,
    packed,
    point,
    tile,
    tileset,
    tmx,
)


def with_data(text, **how):
    return tmx((2, 2), layer("Walls", "#. ..", element("data", text, **how)))


def peak_while(call):
    tracemalloc.start()
    try:
        return call(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_file_cut_anywhere_is_refused(refusal):
    whole = tmx((2, 2), layer("Walls", "#. .."))
    for text in (whole, tmj(json_layer(data=[1, 0, 0, 0, 0, 1]))):
        for length in range(0, len(text), 7):
            refusal(text[:length])
    assert "line 2: the file is cut short, in layer 'Walls'" in refusal(whole[:-22])


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (with_data("1,0,0", encoding="csv"), "holds 3 tiles, but 2x2 needs 4"),
        (with_data("1,0,0,0,0", encoding="csv"), "holds 5 tiles"),
        (with_data("<tile/>" * 5), "more tiles than its declared size"),
        (with_data("", encoding="csv"), "holds 0 tiles"),
        (with_data("1,0,x,0", encoding="csv"), "'x' at 0,1 is not a tile number"),
        (with_data("1,,0,0", encoding="csv"), "'' at 1,0 is not a tile number"),
        (with_data("1,-1,0,0", encoding="csv"), "'-1' at 1,0"),
        (with_data(f"1,0,0,{10**30}", encoding="csv"), "at 1,1 is too large"),
        (with_data("1,0,0,0", encoding="hex"), "the encoding 'hex' is unknown"),
        (with_data("@@@@", encoding="base64"), "not valid Base64"),
        (with_data(packed("#..", ""), encoding="base64"), "holds 3 tiles"),
        (with_data(packed("#...", ""), encoding="base64", compression="zlib"), "damaged"),
        (with_data(packed("#...", ""), encoding="base64", compression="zstd"), "damaged"),
        (with_data(packed("#...", "gzip")[:-8], encoding="base64", compression="gzip"), "damaged"),
        (with_data(packed("#...", ""), encoding="base64", compression="lz4"), "'lz4' is unknown"),
        (tmj(json_layer(data=[1, 0])), "holds 2 tiles"),
        (tmj(json_layer(data=[1, 0, 0, None, 0, 0])), "'null' at 0,1"),
        (tmx((1, 1), tileset(firstgid=5), layer("Walls", "#")), "tile 1 is in none of the"),
    ],
    ids=range(18),
)
def test_bad_tile_data_names_its_layer(refusal, text, told):
    message = refusal(text)
    assert "layer 'Walls'" in message
    assert told in message


def test_missing_and_broken_companions_are_named(refusal, tmp_path):
    uses_tileset = tmx((1, 1), element("tileset", firstgid=1, source="art.tsx"))
    assert "art.tsx: no such file" in refusal(uses_tileset)
    (tmp_path / "art.tsx").write_text("<tileset>\n<tile")
    assert "art.tsx, line 2: the file is cut short" in refusal(uses_tileset)
    uses_template = tmx((1, 1), objects("Things", element("object", id=4, template="rock.tx")))
    assert re.search(r"'Things', object 4: .*rock.tx: no such file", refusal(uses_template))


def test_files_that_refer_to_each_other_are_refused(refusal, tmp_path):
    source = element("tileset", firstgid=1, source="art.tsx")
    (tmp_path / "art.tsx").write_text(tileset(tile(1, element("object", template="rock.tx"))))
    (tmp_path / "rock.tx").write_text(element("template", source, box(0, 0, 1, 1)))
    assert "refers back to itself" in refusal(tmx((1, 1), source))


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (tmx((1, 1), orientation="oblique"), "'oblique' maps are not supported"),
        (tmx((1, 1), props={"level_format": 2}), "level format 2"),
        (tmx((1, 1), tilewidth=0), "tiles cannot be 0x32"),
        (tmx((0, 1)), "has no tiles"),
        (tmx((1, 1), objects("O\n\u009b", box("nan", 0, 1, 1))), "x must be a number"),
        (tileset(), "not a Tiled map: its type is 'tileset'"),
        ('{"name": "my game"}', "not a Tiled map"),
        ("[1, 2]", "not a file of Tiled's"),
        ("hello", "neither XML nor JSON"),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_is_refused_by_name(refusal, text, told):
    assert told in refusal(text)


@pytest.mark.parametrize("compression", ["zlib", "gzip", "zstd"])
@pytest.mark.parametrize("side", [2, 2048])
def test_data_is_not_inflated_past_its_declared_size(refusal, compression, side):
    bomb = base64.b64encode(COMPRESSORS[compression](bytes(30_000_000))).decode()
    data = element("data", bomb, encoding="base64", compression=compression)
    text = tmx((side, side), element("layer", data, name="Walls", width=side, height=side))
    message, peak = peak_while(lambda: refusal(text))
    assert "layer 'Walls': the data inflates past its declared size" in message
    assert peak < 3_000_000


ENTITIES = "".join(f'<!ENTITY e{i} "{f"&e{i - 1};" * 10}">' for i in range(1, 10))
HUGE_LAYER = element("layer", element("data", "0", encoding="csv"), width=8192, height=8192)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (tmx((16385, 1)), "too large"),
        (tmx((10000, 10000)), "too large"),
        (tmj(width=10**9, height=10**9), "too large"),
        (tmj(json_layer(width=10**5, height=10**5, data=[1])), "too large"),
        (tmx((8192, 8192), *[HUGE_LAYER] * 5), "too large"),
        (
            tmx((1, 1), chunked_layer("W", {(0, 0): "#", (9000, 9000): "#"}), infinite=1),
            "too large",
        ),
        (tmx((1, 1), objects("O", point((0, 0)), point((10**6, 0))), infinite=1), "too large"),
        (f'<!DOCTYPE map [<!ENTITY e0 "ha">{ENTITIES}]>' + tmx((1, 1), "&e9;"), "entity"),
        (tmx((1, 1), "<group>" * 9000 + "</group>" * 9000), "nested"),
        ('{"layers": ' + "[" * 100_000, "nested"),
        (tmj().replace("[]", '[{"type": "group", "layers": ' * 200 + "[]" + "}]" * 200), "nested"),
    ],
    ids=range(11),
)
def test_runaway_files_are_refused_before_the_memory_is_taken(refusal, text, told):
    message, peak = peak_while(lambda: refusal(text))
    assert told in message
    assert peak < 3_000_000


def test_any_damaged_value_gives_a_level_or_a_level_error(load):
    guard = point((0, 0), id=1, kind="npc", props={"goal": Ref(2), "size": 1, "patrol": "beat"})
    things = guard, box(0, 32, 32, 32, id=2, gid=1, rotation=5), line((1, 1), (9, 9), name="beat")
    xml = tmx(
        (2, 2),
        tileset(element("tileoffset", x=1, y=1), tile(1, box(1, 1, 9, 9), props={"cost": 2})),
        layer("Walls", "#. ..", offsetx=1),
        objects("Things", *things, box(32, 0, 9, 9, "<ellipse/>", kind="door")),
    )
    shape = {"x": 1, "polygon": [{"x": 0, "y": 0}], "properties": [{"name": "cost", "value": 2}]}
    tiles = {"firstgid": 1, "tiles": [{"id": 0, "objectgroup": {"objects": [shape]}}]}
    text = tmj(json_layer(data=[1] * 6), {"name": "O", "objects": [shape]}, tilesets=[tiles])
    bad = ["", "x", -1, 0, 0.5, 1e-300, 1e11, -1e11, 1e400, None, True, [], [1], {}, {"a": 1}]

    def damaged_json(value):
        if isinstance(value, dict | list) and value and chance.random() < 0.8:
            key = chance.choice(list(value) if isinstance(value, dict) else range(len(value)))
            value[key] = damaged_json(value[key])
            return value
        return chance.choice(bad)

    chance, outcomes = random.Random(1), []
    for _ in range(400):
        start, end = chance.choice([found.span() for found in re.finditer('"[^"]*"', xml)])
        damaged_xml = f'{xml[:start]}"{chance.choice(bad)}"{xml[end:]}'
        for damaged in (damaged_xml, json.dumps(damaged_json(json.loads(text)))):
            try:
                with np.errstate(all="raise", under="ignore"):
                    outcomes.append(load(damaged, walls=["shapes", "layer:*"]) is not None)
            except LevelError:
                outcomes.append(False)
    assert 100 < sum(outcomes) < 700
