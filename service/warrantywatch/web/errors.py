"""Shows a problem document as a page, where a browser has asked for a page."""

from fastapi import FastAPI, Request, Response
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warrantywatch.access import policy
from warrantywatch.api.problems import MEDIA_TYPE, Problem, as_problem
from warrantywatch.web.render import page


def _wants_page(scope: Scope) -> bool:
    path = scope["path"]
    return policy.is_page(path) and path not in policy.PROBES and "text/html" in _accepted(scope)


def _accepted(scope: Scope) -> str:
    return Headers(scope=scope).get("accept", "")


def _as_page(request: Request, body: bytes, headers: Headers) -> Response:
    problem = Problem.model_validate_json(body)
    response = page(request, "error.html", problem.status, problem=problem)
    response.raw_headers += [header for header in headers.raw if header[0].decode() not in response.headers]
    return response


class _ErrorPages:
    """A middleware rather than a handler, so that the refusals of access control become pages too."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not _wants_page(scope):
            await self._app(scope, receive, send)
            return
        held: Headers | None = None

        async def send_as_page(message: Message) -> None:
            nonlocal held
            headers = Headers(raw=message.get("headers", []))
            if headers.get("content-type") == MEDIA_TYPE:
                held = headers
            elif held is not None:
                await _as_page(Request(scope), message["body"], held)(scope, receive, send)
            else:
                await send(message)

        await self._app(scope, receive, send_as_page)


async def _own_fault(request: Request, error: Exception) -> Response:
    """Starlette answers these outside all middleware."""
    answer = as_problem(error)
    return _as_page(request, bytes(answer.body), answer.headers) if _wants_page(request.scope) else answer


def install(app: FastAPI) -> None:
    app.add_middleware(_ErrorPages)
    app.add_exception_handler(Exception, _own_fault)
