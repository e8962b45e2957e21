"""Tables as CSV and XLSX, chosen by `format` or by the Accept header."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Literal, TypeAlias
from urllib.parse import quote

from fastapi import Depends, Query, Request, Response
from fastapi.encoders import jsonable_encoder
from fastapi.responses import JSONResponse
from pydantic import BaseModel

from warrantywatch.api.file_response import SpooledResponse
from warrantywatch.reports.listing import Listing
from warrantywatch.tables.cells import flatten
from warrantywatch.tables.headings import heading
from warrantywatch.tables.spool import Batch, SpooledRows, batch_of, in_pieces
from warrantywatch.tables.write import Sheet, check_sheet_rows, save_csv, save_xlsx

Format = Literal["json", "csv", "xlsx"]
Record: TypeAlias = BaseModel | Mapping[str, Any]

_RECORDS_AT_ONCE = 50  # A record takes several times as long as a row that comes in columns.

MEDIA_TYPES: dict[Format, str] = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
TABLE_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {
        "content": {
            MEDIA_TYPES["csv"]: {"schema": {"type": "string"}},
            MEDIA_TYPES["xlsx"]: {"schema": {"type": "string", "format": "binary"}},
        }
    }
}


def wanted_format(
    request: Request,
    format: Annotated[Format | None, Query(description="Overrides the Accept header.")] = None,
) -> Format:
    if format:
        return format
    weights: dict[Format, float] = {}
    for entry in request.headers.get("accept", "").lower().split(","):
        quality = re.search(r";\s*q=([01](\.\d+)?)", entry)
        for name, media_type in MEDIA_TYPES.items():
            if entry.partition(";")[0].strip() == media_type:
                weights[name] = float(quality[1]) if quality else 1
    return max((name for name in weights if weights[name]), key=lambda name: weights[name], default="json")


FormatDep = Annotated[Format, Depends(wanted_format)]


def _spooled(name: str, batches: Iterable[Batch], model: type[BaseModel] | None) -> Sheet:
    declared = [about.alias or field for field, about in model.model_fields.items()] if model else []
    rows = SpooledRows(batches, declared)
    return Sheet(name, rows.header, rows)


def sheet_of(name: str, rows: Iterable[Record], model: type[BaseModel] | None = None) -> Sheet:
    """Records as a sheet. Nested objects become dotted columns; `model` names the columns of no rows."""
    records = (row.model_dump(by_alias=True) if isinstance(row, BaseModel) else row for row in rows)
    return _spooled(name, map(batch_of, in_pieces(records, _RECORDS_AT_ONCE)), model)


def download(
    format: Format,
    name: str,
    rows: Iterable[Record],
    model: type[BaseModel] | None = None,
    currency: str | None = None,
) -> Response:
    """The rows as a file called `name`, with the format's extension. They are never all in memory."""
    if format == "json":
        return JSONResponse(jsonable_encoder(rows))
    return download_sheets(format, name, [sheet_of(name, rows, model)], currency)


def check_rows(format: Format, count: int) -> None:
    """Refuses, before any is fetched, more rows than the format holds."""
    if format == "xlsx":
        check_sheet_rows(count)


def download_listing(
    format: Format, name: str, listing: Listing[Any], currency: str | None = None
) -> Response:
    """`download` for the longest lists, which come as columns. `attributes` is their one nested column."""

    def flat(batch: Batch) -> Batch:
        own = {name: column for name, column in batch.items() if name != "attributes"}
        return own | dict(
            batch_of(batch["attributes"], "attributes.") if any(batch.get("attributes", ())) else {}
        )

    check_rows(format, listing.size)
    return download_sheets(
        format, name, [_spooled(name, map(flat, listing.batches), listing.model)], currency
    )


def download_sheets(
    format: Format, name: str, sheets: Sequence[Sheet], currency: str | None = None
) -> Response:
    """A workbook of all the sheets or, for any other format, the first of them as CSV.

    Given the `currency` of its amounts, or "" where each row names its own, a workbook's headings are words.
    """
    if format == "xlsx" and currency is not None:
        sheets = [
            replace(sheet, header=[heading(name, currency) for name in sheet.header]) for sheet in sheets
        ]
    extension: Format = "xlsx" if format == "xlsx" else "csv"
    write = (
        partial(save_xlsx, sheets)
        if format == "xlsx"
        else partial(save_csv, sheets[0].header, sheets[0].rows)
    )
    filename = re.sub(r"[^\w.-]+", "-", name)[:120] + f".{extension}"
    return SpooledResponse(write, MEDIA_TYPES[extension], {"Content-Disposition": disposition(filename)})


def chunks_of(response: Response) -> Iterable[bytes]:
    """A download's content, for a command to write."""
    return response.chunks() if isinstance(response, SpooledResponse) else [bytes(response.body)]


def disposition(filename: str, how: str = "attachment") -> str:
    """The header for a name that holds only letters, digits, dots and dashes."""
    fallback = filename.encode("ascii", "replace").decode().replace("?", "_")
    return f"{how}; filename=\"{fallback}\"; filename*=UTF-8''{quote(filename)}"


def about(answer: BaseModel, *tables: str) -> Sheet:
    """All but the tables, so that a workbook says what its figures rest on."""
    return Sheet("About", ("name", "value"), list(flatten(answer.model_dump(exclude=set(tables))).items()))


def answer_sheets(answer: BaseModel, **tables: type[BaseModel]) -> list[Sheet]:
    """One for each of the answer's tables, and one about them."""
    sheets = [
        sheet_of(field.replace("_", " ").capitalize(), getattr(answer, field), model)
        for field, model in tables.items()
    ]
    return [*sheets, about(answer, *tables)]


def workbook(format: Format, name: str, answer: BaseModel, **tables: type[BaseModel]) -> Response:
    """The answer's sheets. CSV is the first."""
    return download_sheets(format, name, answer_sheets(answer, **tables), getattr(answer, "currency", ""))
