"""Access control for the whole application, and what the pages need to sign people in and out."""

import hmac
import re
from collections import deque
from datetime import timedelta
from typing import Annotated
from urllib.parse import urlencode

from fastapi import Depends, FastAPI, Request, Response
from fastapi.responses import RedirectResponse
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from warrantywatch.access import people, policy, sessions
from warrantywatch.access.sites import Sites, is_loopback
from warrantywatch.api.audit_trail import AuditTrail
from warrantywatch.api.gate import STRANGER, Caller, Gate, RefusedError, Visit
from warrantywatch.api.problems import as_problem, problem
from warrantywatch.domain.errors import BadInputError, NotFoundError
from warrantywatch.services import Services
from warrantywatch.store import audit, keys, visible

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = (
    (b"content-security-policy", CONTENT_SECURITY_POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"x-frame-options", b"DENY"),
    (b"referrer-policy", b"same-origin"),  # Under no-referrer, a form's own Origin would be null.
)
_PRIVATE_HEADERS = (*_HEADERS, (b"cache-control", b"no-store"))
_FORM_OPENING_BYTES = 64 * 1024
_OWN_PATH = re.compile(r"/(?!/)[!-\[\]-~]*")  # Browsers read a backslash as a slash, and drop tabs.


async def _check_csrf(visit: Visit, expected: str, receive: Receive) -> Receive:
    """Gives a `receive` that begins again with what was read to find the token."""
    offered = (visit.header(sessions.CSRF_HEADER.lower().encode()) or "").encode()
    read: deque[Message] = deque()
    if not offered:
        opening = bytearray()
        while len(opening) < _FORM_OPENING_BYTES and (not read or read[-1].get("more_body")):
            read.append(await receive())
            opening += read[-1].get("body", b"")
        offered = sessions.csrf_field(bytes(opening[:_FORM_OPENING_BYTES]))
    if not hmac.compare_digest(offered, expected.encode()):
        raise RefusedError(403, "the CSRF token is missing or is another session's; load the page again")

    async def receive_again() -> Message:
        return read.popleft() if read else await receive()

    return receive_again


def _answer(refusal: RefusedError, visit: Visit, scope: Scope) -> Response:
    browsing = policy.is_page(visit.path) or visit.header(b"sec-fetch-mode") == "navigate"
    if refusal.may_sign_in and browsing and visit.method in ("GET", "HEAD"):
        wanted = b"?".join(filter(None, (scope["raw_path"], scope["query_string"])))
        return RedirectResponse(f"{policy.SIGN_IN}?{urlencode({'next': wanted})}", 303)
    challenge = {"WWW-Authenticate": 'Bearer realm="warrantywatch"'} if refusal.status == 401 else None
    return problem(refusal.status, str(refusal), headers=challenge)


class _AccessControl:
    def __init__(self, app: ASGIApp, gate: Gate) -> None:
        self._app = app
        self._gate = gate

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            await self._serve(scope, receive, send)
        elif scope["type"] == "lifespan":
            await self._app(scope, receive, send)

    async def _serve(self, scope: Scope, receive: Receive, send: Send) -> None:
        visit = Visit(scope)
        defaults = _HEADERS if policy.is_static(visit.path) else _PRIVATE_HEADERS

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = message.get("headers", ())
                names = {name for name, _ in own}
                message["headers"] = [*own, *(header for header in defaults if header[0] not in names)]
            await send(message)

        try:
            who = await self._gate.admit(visit)
            if who.signed_in and visit.method not in policy.SAFE_METHODS and visit.path != policy.SIGN_IN:
                receive = await _check_csrf(visit, who.csrf_token, receive)
            scope.setdefault("state", {}).update(actor=who.name, caller=who)
            sight = await self._gate.sight(who, visit)
        except NotFoundError as absent:
            await as_problem(absent)(scope, receive, send_with_headers)
            return
        except RefusedError as refusal:
            answer = _answer(refusal, visit, scope)
            if answer.status_code == refusal.status:
                self._gate.log_refusal(refusal, visit)
            await answer(scope, receive, send_with_headers)
            return
        with visible.within(sight):
            await self._app(scope, receive, send_with_headers)


def install(app: FastAPI, services: Services | None) -> None:
    """Guards every route. With no services the application only describes itself."""
    if services:
        # Innermost, so that it judges the very path that the router will see.
        app.user_middleware.append(Middleware(_AccessControl, Gate(services)))
        app.user_middleware.append(Middleware(AuditTrail, services))


def check_listening(services: Services, host: str) -> None:
    """Refuses to serve other machines with no key or provider, unless the operator has opted out."""
    if is_loopback(host.lower()) or services.settings.allow_unauthenticated or services.settings.oidc_issuer:
        return
    with services.database.read() as connection:
        if keys.in_force(connection):
            return
    raise BadInputError(
        "--host",
        f"{host or 'every address'} can be reached from other machines, and there is no API key; make one "
        "with `warrantywatch keys create NAME --scope admin`, or set "
        "WARRANTYWATCH_ALLOW_UNAUTHENTICATED=true to let anyone there read and change everything",
    )


def caller(request: Request) -> Caller:
    """Who sent this request: `name`, `scopes` (all of them with no key), `signed_in` and `csrf_token`."""
    return getattr(request.state, "caller", STRANGER)


async def _caller(request: Request) -> Caller:
    return caller(request)


CallerDep = Annotated[Caller, Depends(_caller)]


def _with_cookie(
    request: Request, target: str, token: str, lasts: timedelta, secure: bool = False
) -> Response:
    settings = request.app.state.services.settings
    by_proxy = Sites(settings).is_https(request.headers.get("host", ""), request.headers.get("origin"))
    response = RedirectResponse(target, 303)
    response.set_cookie(
        sessions.COOKIE,
        token,
        int(lasts.total_seconds()),
        path=settings.public_path or "/",
        secure=secure or request.scope["scheme"] == "https" or by_proxy,
        httponly=True,
        samesite="lax",  # Under strict, the link in an alert would always ask for the key again.
    )
    return response


def _end_session(request: Request) -> None:
    services: Services = request.app.state.services
    if (who := caller(request)).signed_in:
        sessions.end(services.database, Visit(request.scope).session or "")
        services.database.transact(lambda each: audit.record(each, services.clock(), who.name, "session.end"))


def own_path(target: str | None) -> str:
    """The target if it is a path of this service, else the first page."""
    return target if target and _OWN_PATH.fullmatch(target) else "/"


def sign_in(request: Request, key: str, target: str | None = None) -> Response:
    """A redirect to `target` that sets the session's cookie. It blocks; a bad key raises BadInputError."""
    services: Services = request.app.state.services
    lasts = timedelta(hours=services.settings.session_hours)
    token = sessions.begin(services.database, key, services.clock(), lasts)
    _end_session(request)
    return _with_cookie(request, own_path(target), token, lasts)


def sign_on(request: Request, person: people.Person, target: str) -> Response:
    """As `sign_in`, for one whom the provider has vouched for. Raises SignInRefusedError."""
    services: Services = request.app.state.services
    settings = services.settings
    lasts = timedelta(hours=settings.session_hours)
    token = people.begin(services.database, person, settings.oidc_groups, services.clock(), lasts)
    _end_session(request)
    # The provider sends the browser to the public address, whatever Host the proxy then passes on.
    return _with_cookie(request, own_path(target), token, lasts, settings.public_is_https)


def sign_out(request: Request) -> Response:
    """Ends the session on every replica, and redirects to the sign-in page. It blocks."""
    _end_session(request)
    query = "?left=true" if caller(request).rights else ""
    return _with_cookie(request, policy.SIGN_IN + query, "", timedelta())
