"""Reading a map with Arcade's parser, which insists on much that Tiled leaves optional."""

import json
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytiled_parser

MAP_DEFAULTS = {
    "version": "1.0",
    "tiledversion": "",
    "renderorder": "right-down",
    "infinite": 0,
    "nextlayerid": 1,
    "nextobjectid": 1,
}
FILE_KEYS = ("source", "template", "image")


def parse_leniently(file: Path) -> pytiled_parser.TiledMap:
    """The parser takes only files, so it gets a copy: filled in, and rid of what is not art."""
    data, home = file.read_bytes().strip(b"\r\n\t "), file.absolute().parent
    is_xml = data.lstrip(b"\xef\xbb\xbf\xfe\xff\0").startswith(b"<")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "map")
        copy.write_bytes(tidy_xml(data, home) if is_xml else tidy_json(data, home))
        return pytiled_parser.parse_map(copy)


def tidy_xml(data: bytes, home: Path) -> bytes:
    root = ElementTree.fromstring(data)
    root.attrib = {key: str(value) for key, value in MAP_DEFAULTS.items()} | root.attrib
    for node in list(root.iter()):
        node[:] = filter(is_art, node)
        for key in node.attrib.keys() & FILE_KEYS:
            node.set(key, str(home / node.attrib[key]))
        if node.tag == "object":
            node.attrib.setdefault("id", "0")
        elif node.tag == "data" and node.find("tile") is not None:
            node.text, node[:] = ",".join(tile.get("gid", "0") for tile in node), []
            node.set("encoding", "csv")
    tidy: bytes = ElementTree.tostring(root)
    return tidy


def is_art(node: ElementTree.Element) -> bool:
    if node.tag == "object":
        return "gid" in node.attrib or node.get("template", "").lower().endswith(".tx")
    if node.tag == "imagelayer":
        return node.find("image") is not None
    return node.tag != "properties"


def tidy_json(data: bytes, home: Path) -> bytes:
    def tidy(node: dict[str, Any]) -> dict[str, Any]:
        node.pop("properties", None)
        files = {key: node[key] for key in FILE_KEYS if isinstance(node.get(key), str)}
        return node | {key: str(home / name) for key, name in files.items() if name}

    return json.dumps(MAP_DEFAULTS | json.loads(data, object_hook=tidy)).encode()
