"""Reading the audit log."""

import json
from collections.abc import Iterable
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field, field_validator

from warrantywatch.answers.base import Answer
from warrantywatch.api.deps import ServicesDep
from warrantywatch.api.downloads import TABLE_RESPONSES, Format, FormatDep, check_rows, download
from warrantywatch.domain.audit import AuditEntry, AuditFilter
from warrantywatch.store import audit

router = APIRouter(tags=["audit"])

_PAGE, _MAX_ROWS = 100, 100_000


class AuditQuery(AuditFilter):
    model_config = AuditFilter.model_config | {"extra": "ignore"}

    limit: int | None = Field(
        None, ge=1, le=_MAX_ROWS, description="100 by default; a download has all rows."
    )
    offset: int = Field(0, ge=0, le=10**9)
    format: Format | None = None

    @field_validator(*AuditFilter.model_fields, mode="before")
    @classmethod
    def _blank_is_any(cls, value: object) -> object:
        return value or None


class AuditList(Answer):
    total: int = Field(description="How many match, on all pages.")
    entries: list[AuditEntry]


def _as_file(entries: Iterable[AuditEntry], format: Format) -> Response:
    rows = (
        dict(entry)
        | {side: json.dumps(getattr(entry, side), ensure_ascii=False) for side in ("before", "after")}
        for entry in entries
    )
    return download(format, "audit", rows, AuditEntry)


@router.get("/v1/audit", response_model=AuditList, responses=TABLE_RESPONSES)
def list_audit_entries(
    services: ServicesDep, format: FormatDep, query: Annotated[AuditQuery, Query()]
) -> AuditList | Response:
    """Who changed, imported or exported what, and who signed in; newest first. It needs `admin`."""
    with services.database.read() as connection:
        if format == "json":
            entries, total = audit.search(connection, query, query.limit or _PAGE, query.offset)
            return AuditList(total=total, entries=entries)
        size = len(range(audit.count(connection, query))[query.offset :][: query.limit])
        check_rows(format, size)
        return _as_file(audit.entries(connection, query, size, query.offset), format)
