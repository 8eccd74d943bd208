"""The organisation's logo, checked and sized for the letterhead."""

import io

from PIL import Image, ImageOps

from resurs_app.language import _
from resurs_app.messages import UserError
from resurs_app.report import style
from resurs_app.report.strips import Picture

_BOX = (140.0, 46.0)  # points
_PIXELS_PER_POINT = 8
_MOST_PIXELS = 50_000_000


def logo_picture(content: bytes) -> Picture:
    """The logo at the right margin, with no more pixels than a printer can use."""
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise _unreadable()
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise _unreadable() from error
    scale = min(_BOX[0] / image.width, _BOX[1] / image.height)
    width, height = image.width * scale, image.height * scale
    image.thumbnail((round(_BOX[0] * _PIXELS_PER_POINT), round(_BOX[1] * _PIXELS_PER_POINT)))
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return Picture(stream.getvalue(), style.WIDTH - width, width, height)


def _unreadable() -> UserError:
    text = _("The logo cannot be read. Choose a PNG or JPEG picture of up to 50 megapixels.")
    return UserError("bad_logo", text)
