"""The report's page, type and colours. Lengths are in points."""

from resurs_app.charts.lettering import Font

PAGE_WIDTH, PAGE_HEIGHT = 595.276, 841.89
# The left margin is the wider, for binding.
LEFT, RIGHT, TOP, BOTTOM = 64.0, 44.0, 56.0, 58.0
WIDTH = PAGE_WIDTH - LEFT - RIGHT
HEIGHT = PAGE_HEIGHT - TOP - BOTTOM

TITLE = Font(16, bold=True)
SECTION = Font(12.5, bold=True)
HEADING = Font(10.5, bold=True)
ANSWER = Font(10.5)
SUBHEADING = Font(9, bold=True)
BODY = Font(9)
SMALL = TABLE = Font(7.5)

PAPER = "#ffffff"
INK = "#1c2228"
MUTED = "#59636d"
ACCENT = "#0b5a94"
WARNING = "#b97a00"
RULE = "#d3d8dd"
SHADE = "#eff2f4"


def tint(colour: str, strength: float = 0.09) -> str:
    """The pale shade of a colour, to lie behind text."""
    channels = (int(colour[start : start + 2], 16) for start in (1, 3, 5))
    return "#" + "".join(f"{round(255 - strength * (255 - channel)):02x}" for channel in channels)
