"""Reports query parameters that a route does not know. It refuses none: a released client may send one."""

import logging
import time
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from urllib.parse import parse_qsl, quote

from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warrantywatch.access.policy import SIGN_ON_CALLBACK

log = logging.getLogger(__name__)

HEADER = "Unknown-Parameters"
_MOST_NAMES, _LONGEST_NAME = 10, 60  # Proxies refuse a long header.
_LOG_GAP_SECONDS = 60
_MOST_LOGGED = 100  # In one such gap, so that a client cannot fill the log.


def _declared(dependant: Dependant) -> Iterator[str]:
    for parameter in dependant.query_params:
        model = parameter.field_info.annotation
        if isinstance(model, type) and issubclass(model, BaseModel):
            yield from (field.alias or name for name, field in model.model_fields.items())
        else:
            yield parameter.alias
    for inner in dependant.dependencies:
        yield from _declared(inner)


def declared_parameters(route: APIRoute) -> frozenset[str]:
    return frozenset(_declared(route.dependant))


def meant(name: str, known: Collection[str]) -> str | None:
    """The known name that this one most resembles, if any does."""
    bare = {each.replace("_", ""): each for each in known}
    letters = "".join(filter(str.isalnum, name.lower()))
    swapped = [each for each in bare if sorted(each) == sorted(letters)]
    close = swapped or get_close_matches(letters, bare, n=1, cutoff=0.7)
    return bare[close[0]] if close else None


class ReportUnknownParameters:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._known: dict[int, frozenset[str]] = {}  # By the route's identity.
        self._logged: set[tuple[str, str]] = set()
        self._logged_until = 0.0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_report(message: Message) -> None:
            if message["type"] == "http.response.start" and (report := self._report(scope)):
                message["headers"] = [*message.get("headers", ()), (HEADER.lower().encode(), report.encode())]
                self._log(f"{scope['method']} {scope['route'].path}", report)
            await send(message)

        await self._app(scope, receive, send_with_report if scope.get("query_string") else send)

    def _report(self, scope: Scope) -> str:
        """Such as `asof; meant=as_of, colour`. Values are left out, since one may be a secret."""
        route = scope.get("route")
        if route is None or not hasattr(route, "dependant"):
            return ""
        if route.path == SIGN_ON_CALLBACK:  # Each provider adds parameters of its own.
            return ""
        if id(route) not in self._known:
            self._known[id(route)] = declared_parameters(route)
        known = self._known[id(route)]
        given = dict(parse_qsl(scope["query_string"].decode("latin-1"), keep_blank_values=True))
        unknown = [name[:_LONGEST_NAME] for name in given if name and name not in known][:_MOST_NAMES]
        return ", ".join(
            quote(name, safe="") + (f"; meant={other}" if (other := meant(name, known)) else "")
            for name in unknown
        )

    def _log(self, route: str, report: str) -> None:
        if (now := time.monotonic()) > self._logged_until:
            self._logged, self._logged_until = set(), now + _LOG_GAP_SECONDS
        if (route, report) not in self._logged and len(self._logged) < _MOST_LOGGED:
            self._logged.add((route, report))
            log.warning("%s was sent an unknown query parameter: %s", route, report)
