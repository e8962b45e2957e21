"""Health, readiness and metrics."""

from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from pydantic import BaseModel

from warrantywatch import __version__
from warrantywatch.api.deps import ServicesDep
from warrantywatch.domain.errors import UnavailableError

router = APIRouter(tags=["service"])


class Alive(BaseModel):
    status: Literal["ok"] = "ok"
    version: str = __version__


class Ready(BaseModel):
    status: Literal["ready"] = "ready"
    parts: list[str]


@router.get("/healthz")
async def healthz() -> Alive:
    """The process is alive."""
    return Alive()


@router.get("/readyz")
def readyz(services: ServicesDep) -> Ready:
    """Every part of this process can work. If not, the answer is 503 and says why."""
    parts = {"database": services.database.problem(), **services.health.parts()}
    if problems := [f"{part}: {problem}" for part, problem in parts.items() if problem]:
        raise UnavailableError("; ".join(problems))
    return Ready(parts=list(parts))


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(services: ServicesDep) -> Response:
    """Metrics in Prometheus's text format."""
    return Response(generate_latest(services.registry), media_type=CONTENT_TYPE_PLAIN_0_0_4)
