"""Made-up pictures."""

import io

from PIL import Image


def picture(file_format="PNG", size=(60, 40), colour="red", mode="RGB", **options):
    encoded = io.BytesIO()
    Image.new(mode, size, colour).save(encoded, file_format, **options)
    return encoded.getvalue()
