"""A file from a request: its raw body, or the one file of a form."""

import weakref
from collections.abc import AsyncGenerator
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile
from typing import Annotated, Any, BinaryIO, cast

from fastapi import Depends, Query, Request
from pydantic import ValidationError
from python_multipart.exceptions import FormParserError
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import ClientDisconnect

from warrantywatch.domain.errors import BadInputError, TooLargeError, first_problem
from warrantywatch.tables.options import DateOrder, ReadOptions

SMALL_TABLE_BYTES = 32 * 1024**2
_BINARY = {"type": "string", "format": "binary"}

# For a route's `openapi_extra`, since the body is read by hand.
UPLOAD_BODY: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "content": {
            "text/csv": {"schema": {"type": "string"}},
            "application/octet-stream": {"schema": _BINARY},
            "multipart/form-data": {
                "schema": {"type": "object", "properties": {"file": _BINARY}, "required": ["file"]}
            },
        },
    }
}


@dataclass
class Upload:
    file: BinaryIO  # Rewound, and on disk when large. It is removed when this object goes.
    name: str = ""
    fields: dict[str, str] = field(default_factory=dict)  # The form's other inputs.

    def __post_init__(self) -> None:
        weakref.finalize(self, self.file.close)

    def read(self) -> bytes:
        self.file.seek(0)
        return self.file.read()


async def read_upload(request: Request, limit: int = SMALL_TABLE_BYTES) -> Upload:
    if request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return await _from_form(request, limit)
    upload = Upload(cast(BinaryIO, SpooledTemporaryFile(max_size=1 << 20)))  # noqa: SIM115
    async for chunk in _chunks(request, limit):
        upload.file.write(chunk)
    upload.file.seek(0)
    return upload


async def _chunks(request: Request, limit: int) -> AsyncGenerator[bytes, None]:
    too_large = TooLargeError(None, f"the file is larger than {limit:,} bytes; gzip it or split it")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared[:20]) > limit:
        raise too_large
    size = 0
    try:
        async for chunk in request.stream():
            size += len(chunk)
            if size > limit:
                raise too_large
            yield chunk
    except ClientDisconnect:
        raise BadInputError(None, "the upload was cut off; send it again") from None


async def _from_form(request: Request, limit: int) -> Upload:
    try:
        form = await MultiPartParser(request.headers, _chunks(request, limit), max_files=1).parse()
    except BadInputError:
        raise
    except (MultiPartException, FormParserError, ValueError) as error:
        raise BadInputError("file", f"the form cannot be read ({error}); send one file in it") from None
    fields = {name: value for name, value in form.multi_items() if isinstance(value, str)}
    for _, value in form.multi_items():
        if isinstance(value, UploadFile):
            return Upload(value.file, value.filename or "", fields)
    raise BadInputError("file", "the form holds no file; add one, as curl does with -F file=@sales.csv")


def _about(name: str) -> Any:
    return Query(description=ReadOptions.model_fields[name].description)


def _read_options(
    encoding: Annotated[str | None, _about("encoding")] = None,
    delimiter: Annotated[str | None, _about("delimiter")] = None,
    sheet: Annotated[str | None, _about("sheet")] = None,
    header_row: Annotated[int | None, _about("header_row")] = None,
    date_order: Annotated[DateOrder | None, _about("date_order")] = None,
    date_format: Annotated[str | None, _about("date_format")] = None,
    decimal: Annotated[str | None, Query(description="The decimal mark: `point` or `comma`.")] = None,
) -> ReadOptions:
    given = {name: value for name, value in locals().items() if value not in (None, "")}
    try:
        return ReadOptions.model_validate(given)
    except ValidationError as error:
        raise first_problem(error) from None


ReadOptionsDep = Annotated[ReadOptions, Depends(_read_options)]
