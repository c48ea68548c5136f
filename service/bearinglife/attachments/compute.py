"""What kind of file an upload is, by its content, and the preview of a picture."""

import io
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

UNKNOWN_TYPE = "application/octet-stream"
# No format here can hold a script, as SVG can.
_PICTURE_FORMATS = ("JPEG", "PNG", "GIF", "WEBP", "TIFF", "BMP")
# Phones write MPO, which is a JPEG with further pictures behind it.
_PICTURE_TYPES = {name: f"image/{name.lower()}" for name in _PICTURE_FORMATS} | {
    "MPO": "image/jpeg"
}
_PREVIEW_SIDE = 1400
# A small file can unpack to gigabytes.
_MOST_PIXELS = 50_000_000


@dataclass(frozen=True)
class Examined:
    media_type: str
    preview: bytes | None = None
    preview_width: int | None = None
    preview_height: int | None = None


def examine(content: bytes) -> Examined:
    """A picture that is damaged or too large to unpack is an ordinary file."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=_PICTURE_FORMATS) as picture:
            media_type = _PICTURE_TYPES[picture.format or ""]
            # A JPEG is then decoded at a fraction of its size.
            picture.draft(None, (_PREVIEW_SIDE, _PREVIEW_SIDE))
            if picture.width * picture.height > _MOST_PIXELS:
                return Examined(media_type)
            ImageOps.exif_transpose(picture, in_place=True)
            preview = _on_white(picture)
    except Exception:
        # Pillow's decoders raise errors of many kinds on damaged files.
        return Examined("application/pdf" if content.startswith(b"%PDF-") else UNKNOWN_TYPE)
    encoded = io.BytesIO()
    preview.save(encoded, "JPEG", quality=88)
    return Examined(media_type, encoded.getvalue(), preview.width, preview.height)


def _on_white(picture: "Image") -> "Image":
    """Reduced to the size of a preview, with eight bits a colour and no transparency."""
    from PIL import Image

    if picture.mode.startswith(("I", "F")):
        # Microscopes write 16 bits of grey, which a plain conversion would clip to white.
        picture = picture.convert("F")
        brightest = picture.getextrema()[1]
        scale = 255 / brightest if isinstance(brightest, float) and brightest > 0 else 1
        picture = picture.point(lambda value: value * scale).convert("L")
    if picture.mode not in ("RGB", "L"):
        # A palette cannot be reduced smoothly.
        picture = picture.convert("RGBA")
    picture.thumbnail((_PREVIEW_SIDE, _PREVIEW_SIDE))
    picture = picture.convert("RGBA")
    ground = Image.new("RGB", picture.size, "white")
    ground.paste(picture, mask=picture)
    return ground
