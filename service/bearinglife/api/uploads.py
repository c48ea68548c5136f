"""Reading the file of a request."""

from flask import request

from bearinglife.errors import InputError
from bearinglife.http.messages import form_fields
from bearinglife.schemas.common import Model, parse


def uploaded(options: Model) -> tuple[bytes, Model]:
    """The body, or the one file of a multipart form, whose name and fields add to `options`."""
    if request.mimetype != "multipart/form-data":
        return request.get_data(), options
    uploads = [upload for _, upload in request.files.items(multi=True)]
    if len(uploads) != 1:
        raise InputError(f"The form must hold one file, but holds {len(uploads)}.")
    named = {"filename": uploads[0].filename or None}
    given = options.model_dump(exclude_unset=True)
    return uploads[0].read(), parse(type(options), named | given | form_fields())
