"""The colours with which people mark a cell that needs attention."""

from colorsys import rgb_to_hsv
from contextlib import suppress

_FROM_HUE, _TO_HUE = 330 / 360, 65 / 360  # from crimson, through red and orange, to yellow
_PALEST, _DARKEST = 0.19, 0.55


def is_alarming(colour: str) -> bool:
    """`colour` ends in six hexadecimal digits, as FFC7CE and #ff0000 do."""
    with suppress(ValueError):
        red, green, blue = (byte / 255 for byte in bytes.fromhex(colour[-6:]))
        hue, saturation, value = rgb_to_hsv(red, green, blue)
        return not _TO_HUE < hue < _FROM_HUE and saturation > _PALEST and value > _DARKEST
    return False
