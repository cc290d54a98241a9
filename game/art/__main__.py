"""Draw the tileset into the folder named on the command line."""

import argparse
from pathlib import Path

from .sheet import write_tileset

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m pathing_game.art", description=__doc__)
    parser.add_argument("folder", type=Path)
    write_tileset(parser.parse_args().folder)
