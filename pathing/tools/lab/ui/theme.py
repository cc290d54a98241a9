"""The colours and measures of the panels round the map."""

from pathing.tools.picture import Colour

BACKDROP: Colour = (17, 20, 26)
PANEL: Colour = (29, 33, 42)
RAISED: Colour = (45, 51, 64)
HOVERED: Colour = (62, 70, 87)
ACCENT: Colour = (14, 112, 184)
TEXT: Colour = (235, 238, 244)
MUTED: Colour = (163, 172, 190)
FAINT: Colour = (104, 113, 131)
GOOD: Colour = (120, 200, 250)
WARNING: Colour = (250, 204, 80)
ERROR: Colour = (255, 138, 92)
ERROR_FILL: Colour = (112, 42, 16)

SMALL, NORMAL, LARGE = 9, 10, 13
LINE = 17
PAD = 12
CONTROL = 26
GAP = 5
