"""A Tiled map's own art, as Tiled shows it, drawn with Pillow. Needs no display.

`images` cuts tiles out of their files, `layers` says what lies where, and `picture` draws that.
"""

from pathing.tools.art.picture import NO_ART, Art, NoArt, draw_art

__all__ = ["NO_ART", "Art", "NoArt", "draw_art"]
