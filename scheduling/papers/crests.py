"""The unit's crest: whatever picture was sent, kept as a small PNG."""

import struct
from io import BytesIO

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
MOST_MEGABYTES, MOST_MEGAPIXELS = 2, 16
KEPT_PIXELS = (1200, 400)
PRINTED_POINTS = (186, 62)  # 22 mm high, unless it is a wide banner.
# What Pillow raises on bytes that are not a whole picture.
UNREADABLE = (OSError, ValueError, SyntaxError, EOFError, struct.error)


def crest_from(upload: "UploadedFile[bytes]") -> bytes:
    """Drawn anew, upright and on white, so that nothing else in the file is kept."""
    if (upload.size or 0) > MOST_MEGABYTES * 2**20:
        message = _("The crest may have at most %(limit)s MB.")
        raise ValidationError(message % {"limit": MOST_MEGABYTES})
    try:
        with Image.open(upload, formats=FORMATS) as picture:
            if picture.width * picture.height > MOST_MEGAPIXELS * 10**6:
                raise _too_many_pixels()
            return _redrawn(picture)
    except Image.DecompressionBombError as error:
        raise _too_many_pixels() from error
    except UNREADABLE as error:
        message = _("This is not a whole picture. Send a PNG, JPEG, GIF, BMP or WebP file.")
        raise ValidationError(message) from error


def printed_size(crest: bytes) -> tuple[float, float]:
    """Its width and height, in points."""
    with Image.open(BytesIO(crest)) as picture:
        width, height = picture.size
    scale = min(PRINTED_POINTS[0] / width, PRINTED_POINTS[1] / height)
    return width * scale, height * scale


def _redrawn(picture: Image.Image) -> bytes:
    upright = ImageOps.exif_transpose(picture)
    if upright.mode == "I;16":  # Converting would clip 16-bit greys to white.
        upright = upright.point(lambda grey: grey / 256)
    upright = upright.convert("RGBA")
    upright.thumbnail(KEPT_PIXELS)
    on_white = Image.new("RGB", upright.size, "white")
    on_white.paste(upright, mask=upright)
    output = BytesIO()
    on_white.save(output, "PNG")
    return output.getvalue()


def _too_many_pixels() -> ValidationError:
    message = _("The crest may have at most %(limit)s megapixels. Send a smaller picture.")
    return ValidationError(message % {"limit": MOST_MEGAPIXELS})
