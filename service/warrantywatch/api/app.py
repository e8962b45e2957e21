"""The HTTP application."""

from functools import cache
from types import ModuleType
from typing import Any

from fastapi import FastAPI
from starlette.middleware import Middleware
from starlette.routing import BaseRoute
from starlette.types import ASGIApp, Lifespan

from warrantywatch import __version__
from warrantywatch.api import (
    access,
    alerts,
    audit,
    backtest,
    campaigns,
    cases,
    causes,
    corrections,
    dead_letters,
    decisions,
    doubtful,
    early_warning,
    erasures,
    events,
    families,
    forecast,
    imports,
    monthly,
    openapi,
    parts,
    planning,
    problems,
    products,
    provision,
    reliability,
    results,
    system,
    units,
)
from warrantywatch.api.admission import Admission
from warrantywatch.api.lanes import Lanes
from warrantywatch.api.parameters import ReportUnknownParameters
from warrantywatch.api.paths import KeepEncodedSlashes
from warrantywatch.api.proxy import UnderPublicPath
from warrantywatch.api.turns import TakeTurns
from warrantywatch.config.memory import MemoryShares
from warrantywatch.memory_use import Allowance
from warrantywatch.services import Services

_ROUTES = (
    events,
    imports,
    corrections,
    erasures,
    doubtful,
    dead_letters,
    products,
    results,
    forecast,
    provision,
    families,
    monthly,
    backtest,
    early_warning,
    reliability,
    causes,
    units,
    parts,
    cases,
    alerts,
    planning,
    decisions,
    campaigns,
    audit,
)


@cache
def routes_of(modules: tuple[ModuleType, ...], in_schema: bool = True) -> tuple[BaseRoute, ...]:
    """Those of the modules' routers. They are slow to build and hold no state, so applications share them."""
    holder = FastAPI(openapi_url=None, generate_unique_id_function=lambda route: route.name)
    for module in modules:
        holder.include_router(module.router, include_in_schema=in_schema)
    return tuple(holder.router.routes)


class _Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        self.openapi_schema = self.openapi_schema or openapi.describe(self)
        return self.openapi_schema

    def build_middleware_stack(self) -> ASGIApp:
        """The public path is taken off outside all other middleware, whenever that was added."""
        services: Services | None = self.state.services
        stack = super().build_middleware_stack()
        return UnderPublicPath(stack, services.settings.public_path) if services else stack


def create_api(
    services: Services | None, lifespan: Lifespan[FastAPI] | None = None, probes_only: bool = False
) -> FastAPI:
    """With no services it can only describe itself. `probes_only` serves just health and metrics."""
    public_path = services.settings.public_path if services else ""
    app = _Api(
        servers=[{"url": public_path}] if public_path else None,
        title="warrantywatch",
        version=__version__,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
    )
    app.state.services = services
    problems.install(app)
    access.install(app, services)
    memory = services.settings.memory if services else MemoryShares()
    app.state.lanes = Lanes(Allowance.of(memory.service, memory.limit))
    app.user_middleware.append(Middleware(TakeTurns, app.state.lanes))
    app.add_middleware(ReportUnknownParameters)
    app.add_middleware(Admission)
    app.add_middleware(KeepEncodedSlashes)
    app.router.routes.extend(routes_of((*(() if probes_only else _ROUTES), system)))
    return app
