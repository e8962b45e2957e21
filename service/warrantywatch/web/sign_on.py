"""Signing in at the OpenID Connect provider. These routes exist only where one is set."""

import hmac
import logging
import time
from datetime import timedelta
from typing import Annotated
from urllib.parse import quote, unquote

from fastapi import APIRouter, Depends, FastAPI, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from warrantywatch.access import people, sessions
from warrantywatch.access.oidc import Attempt, IdentityProvider
from warrantywatch.access.people import Person, SignInRefusedError
from warrantywatch.access.policy import ANONYMOUS, SIGN_OFF, SIGN_ON, SIGN_ON_CALLBACK
from warrantywatch.api import access
from warrantywatch.api.deps import ServicesDep
from warrantywatch.domain.errors import NotFoundError, UnavailableError
from warrantywatch.services import Services
from warrantywatch.web.sign_in import sign_in_form

log = logging.getLogger(__name__)

router = APIRouter()

_ATTEMPT_LASTS = timedelta(minutes=15)  # Enough for a password and a second factor.
_LONGEST_TARGET = 2000  # Browsers drop a cookie of over 4 KB.
_LOG_GAP_SECONDS = 60
_WRONG_STATE = "this browser did not begin that sign-in, or began it too long ago (wrong state)"


def install(app: FastAPI, services: Services) -> None:
    app.state.identity_provider = IdentityProvider(services.settings, services.clock)
    app.include_router(router, include_in_schema=False)


async def _provider(request: Request) -> IdentityProvider:
    provider: IdentityProvider = request.app.state.identity_provider
    return provider


_ProviderDep = Annotated[IdentityProvider, Depends(_provider)]


def _cookie_name(state: str) -> str:
    """One for each attempt, so that several tabs can sign in at once."""
    return f"warrantywatch_attempt_{state[:8]}"


def _keep(response: Response, services: Services, name: str, value: str, lasts: timedelta) -> Response:
    response.set_cookie(
        name,
        value,
        int(lasts.total_seconds()),
        path=services.settings.public_path + SIGN_ON_CALLBACK,
        secure=services.settings.public_is_https,
        httponly=True,
        samesite="lax",
    )
    return response


def _outage(request: Request, error: UnavailableError, target: str) -> Response:
    state, now = request.app.state, time.monotonic()
    if now >= getattr(state, "outage_quiet_until", 0):  # So that a stranger cannot fill the log.
        state.outage_quiet_until = now + _LOG_GAP_SECONDS
        log.warning("nobody can sign on: %s", error, extra={"cause": repr(error.__cause__)})
    response = sign_in_form(request, target, 503, failure=str(error))
    response.headers["Retry-After"] = "10"
    return response


@router.get(SIGN_ON)
async def leave_for_provider(
    request: Request, services: ServicesDep, provider: _ProviderDep, next: str = ""
) -> Response:
    attempt, target = Attempt(), quote(access.own_path(next), safe="")
    try:
        response = RedirectResponse(await provider.sign_in_url(attempt), 303)
    except UnavailableError as error:
        return _outage(request, error, next)
    kept = f"{attempt.secret}.{target if len(target) <= _LONGEST_TARGET else ''}"
    return _keep(response, services, _cookie_name(attempt.derived("state")), kept, _ATTEMPT_LASTS)


async def _vouched_for(
    request: Request, services: Services, provider: IdentityProvider, secret: str
) -> Person:
    answer, attempt = request.query_params, Attempt(secret)
    state = answer.get("state", "").encode(errors="replace")
    try:
        if "error" in answer:
            raise SignInRefusedError(
                f"the provider did not sign you in ({people.error_code(answer['error'])})"
            )
        if not secret or not hmac.compare_digest(state, attempt.derived("state").encode()):
            raise SignInRefusedError(_WRONG_STATE)
        if not answer.get("code"):
            raise SignInRefusedError("the provider sent no code")
        return await provider.person(attempt, answer["code"])
    except SignInRefusedError as refusal:
        now = services.clock()
        await run_in_threadpool(sessions.record_refusal, services.database, ANONYMOUS, now, str(refusal))
        raise


@router.get(SIGN_ON_CALLBACK)
async def return_from_provider(
    request: Request, services: ServicesDep, provider: _ProviderDep, state: str = ""
) -> Response:
    name = _cookie_name(state)
    secret, _, target = request.cookies.get(name, "").partition(".")
    target = unquote(target)
    try:
        person = await _vouched_for(request, services, provider, secret)
        response = await run_in_threadpool(access.sign_on, request, person, target)
    except SignInRefusedError as refusal:
        response = sign_in_form(request, target, 403, failure=str(refusal), offers_sign_off=True)
    except UnavailableError as error:
        response = _outage(request, error, target)
    is_kept = name == _cookie_name(Attempt(secret).derived("state"))
    return _keep(response, services, name, "", timedelta()) if is_kept else response


@router.get(SIGN_OFF)
async def sign_out_at_provider(request: Request, provider: _ProviderDep) -> Response:
    try:
        url = await provider.sign_out_url()
    except UnavailableError as error:
        return _outage(request, error, "/")
    if url is None:
        raise NotFoundError("the provider has no page for signing out; close the browser instead")
    return RedirectResponse(url, 303)
