"""A file that the service hands out."""

from typing import NamedTuple


class Download(NamedTuple):
    content: bytes
    media_type: str
    filename: str
