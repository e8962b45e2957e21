"""The HTTP application."""

import importlib
import logging
from typing import Any

from fastapi import FastAPI
from starlette.types import Lifespan

from warrantywatch import __version__
from warrantywatch.api import openapi, problems
from warrantywatch.api.paths import KeepEncodedSlashes
from warrantywatch.services import Services

_ROUTES = (
    "events imports dead_letters products results forecast backtest reliability cases alerts planning system"
)


class _Api(FastAPI):
    def openapi(self) -> dict[str, Any]:
        self.openapi_schema = self.openapi_schema or openapi.describe(self)
        return self.openapi_schema


def create_api(services: Services | None, lifespan: Lifespan[FastAPI] | None = None) -> FastAPI:
    app = _Api(
        generate_unique_id_function=lambda route: route.name,
        title="warrantywatch",
        version=__version__,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
    )
    app.state.services = services
    problems.install(app)
    app.add_middleware(KeepEncodedSlashes)
    for name in _ROUTES.split():
        try:
            app.include_router(importlib.import_module(f"warrantywatch.api.{name}").router)
        except ImportError as error:
            logging.getLogger(__name__).warning("no routes from %s: %s", name, error)
    return app
