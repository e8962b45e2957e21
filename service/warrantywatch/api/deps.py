"""What routes ask for."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Path, Query, Request
from pydantic import AfterValidator

from warrantywatch.domain.base import MAX_NAME_LENGTH
from warrantywatch.domain.errors import TooLargeError
from warrantywatch.monitor.analysis import Analysis
from warrantywatch.services import Services

MAX_PAGE = 10_000


def _name(segment: str) -> str:
    name = unquote(segment).strip()
    if not name or len(name) > MAX_NAME_LENGTH or "\x00" in name:
        raise ValueError(f"must be 1 to {MAX_NAME_LENGTH} characters, with no NUL")
    return name


Segment = Annotated[str, Path(description="Percent-encoded, with `/` as `%2F`."), AfterValidator(_name)]
ProductPath = Segment
AsOf = Annotated[
    date | None, Query(description="Computes the result as it was known at the end of this day.")
]


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


ServicesDep = Annotated[Services, Depends(_services)]


def _analysis(services: ServicesDep, product: ProductPath, as_of: AsOf = None) -> Analysis:
    return services.analyst.analyse(product, as_of)


AnalysisDep = Annotated[Analysis, Depends(_analysis)]


async def _actor(request: Request) -> str:
    return str(getattr(request.state, "actor", "anonymous"))


ActorDep = Annotated[str, Depends(_actor)]


@dataclass(frozen=True)
class Page:
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 100
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0


PageDep = Annotated[Page, Depends()]


async def read_body(request: Request, limit: int) -> bytes:
    """The request's body, refused as soon as it is known to exceed `limit` bytes."""
    declared = request.headers.get("content-length", "")
    chunks, size = [], int(declared) if declared.isdecimal() else 0
    if size <= limit:
        size = 0
        async for chunk in request.stream():
            chunks.append(chunk)
            size += len(chunk)
            if size > limit:
                break
    if size > limit:
        raise TooLargeError("body", f"is larger than {limit:,} bytes; send it in smaller pieces")
    return b"".join(chunks)
