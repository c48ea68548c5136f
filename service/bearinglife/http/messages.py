"""How requests are read and answers are written."""

import io
from typing import IO, Any

import pydantic_core
from flask import Request, Response, request
from flask.json.provider import JSONProvider
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.exceptions import RequestEntityTooLarge, RequestTimeout
from werkzeug.formparser import FormDataParser
from werkzeug.routing import BaseConverter, IntegerConverter, Map
from werkzeug.utils import cached_property

from bearinglife.errors import BearinglifeError, InputError
from bearinglife.files import MAX_FILE_BYTES
from bearinglife.schemas.common import KEY_PATTERN
from bearinglife.schemas.download import Download

# The largest file, with room for the rest of its form.
MAX_BODY_BYTES = MAX_FILE_BYTES + 2**20
_READ_BYTES = 2**16


class IncompleteBodyError(BearinglifeError):
    code = "incomplete_body"


class _Arguments(ImmutableMultiDict[str, str]):
    def to_dict(self, flat: bool = True) -> dict[str, Any]:
        """A repeated name gives a list, so that no value is dropped unseen."""
        return {name: one[0] if flat and len(one) == 1 else one for name, one in self.lists()}


class _StrictFormParser(FormDataParser):
    def parse(self, *arguments: Any, **options: Any) -> Any:
        # Werkzeug would turn a form that it cannot read into an empty one.
        self.silent = False
        try:
            return super().parse(*arguments, **options)
        except ValueError:
            raise IncompleteBodyError("The form is cut short or damaged. Send it again.") from None


class StrictRequest(Request):
    form_data_parser_class = _StrictFormParser

    @cached_property
    def stream(self) -> IO[bytes]:
        """The whole body. Werkzeug's own stream takes a broken or overlong one as ended."""
        limit, announced = self.max_content_length or MAX_BODY_BYTES, self.content_length or 0
        body = io.BytesIO()
        while max(announced, body.tell()) <= limit and (piece := self._receive()):
            body.write(piece)
        if max(announced, body.tell()) > limit:
            is_usual = limit == MAX_BODY_BYTES
            raise RequestEntityTooLarge(None if is_usual else f"This form takes {limit:,} bytes.")
        if body.tell() < announced:
            raise IncompleteBodyError(
                f"The upload broke off after {body.tell():,} of {announced:,} bytes. Nothing was "
                "stored; send it again."
            )
        # Made from bytes, it hands them to a reader without a copy.
        return io.BytesIO(body.getvalue())

    def _receive(self) -> bytes:
        try:
            piece: bytes = self.input_stream.read(_READ_BYTES)
        except (BlockingIOError, TimeoutError):
            raise RequestTimeout("The upload stalled. Nothing was stored; send it again.") from None
        except Exception:
            # The web server's errors for broken chunks have no narrower base.
            raise IncompleteBodyError(
                "The upload broke off before its end. Nothing was stored; send it again."
            ) from None
        return piece

    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """The body is in memory already, so a form's file needs no temporary folder."""
        return io.BytesIO()

    @cached_property
    def args(self) -> _Arguments:
        return _Arguments(super().args)

    def get_json(self, force: bool = False, silent: bool = False, cache: bool = True) -> Any:
        """An empty body is `{}`. The parser refuses nesting deeper than 200."""
        try:
            # NaN is let through, so that the declaration can refuse it by its field's name.
            return pydantic_core.from_json(self.get_data().strip() or b"{}")
        except ValueError as error:
            sentence = f"The body is not valid JSON, or is nested more than 200 deep: {error}."
            raise InputError(sentence, code="invalid_json") from None


class FastJson(JSONProvider):
    def dumps(self, obj: Any, **kwargs: Any) -> str:
        return pydantic_core.to_json(obj, inf_nan_mode="null").decode()

    def loads(self, s: str | bytes, **kwargs: Any) -> Any:
        return pydantic_core.from_json(s)


class KeyConverter(BaseConverter):
    regex = KEY_PATTERN


class IdConverter(IntegerConverter):
    """Refuses what no column could hold."""

    regex = r"[0-9]{1,15}"

    def __init__(self, map: Map) -> None:
        super().__init__(map, min=1)


def form_fields() -> dict[str, Any]:
    return _Arguments(request.form).to_dict()


def attachment(download: Download) -> Response:
    response = Response(download.content, content_type=download.media_type)
    response.headers.set("Content-Disposition", "attachment", filename=download.filename)
    return response
