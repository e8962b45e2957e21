"""The sign-in page, signing in with an API key, and signing out."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from warrantywatch.access.policy import SIGN_IN, SIGN_ON, SIGN_OUT, Scope
from warrantywatch.api import access
from warrantywatch.domain.errors import BadInputError
from warrantywatch.web.render import page, url

router = APIRouter()


def sign_in_form(
    request: Request,
    target: str,
    status: int = 200,
    *,
    problem: str | None = None,
    failure: str | None = None,
    offers_sign_off: bool = False,
) -> Response:
    """`problem` is what is wrong with the key, and `failure` what went wrong at the provider."""
    settings, target = request.app.state.services.settings, access.own_path(target)
    # At the public address, since the provider returns there, and the attempt's cookie must be found.
    sign_on = settings.oidc_issuer and url(settings.public_url + SIGN_ON, next=target)
    told = {"problem": problem, "failure": failure, "offers_sign_off": offers_sign_off}
    return page(request, "sign_in.html", status, next=target, sign_on=sign_on, **told)


@router.get(SIGN_IN)
def sign_in_page(request: Request, who: access.CallerDep, next: str = "", left: bool = False) -> Response:
    if Scope.READ in who.scopes and not who.signed_in:
        return RedirectResponse(access.own_path(next), 303)
    return sign_in_form(request, next, offers_sign_off=left)


@router.post(SIGN_IN)
def sign_in(
    request: Request, key: Annotated[str, Form()] = "", next: Annotated[str, Form()] = ""
) -> Response:
    try:
        return access.sign_in(request, key, next)
    except BadInputError as error:
        return sign_in_form(request, next, 422, problem=error.message)


@router.post(SIGN_OUT)
def sign_out(request: Request) -> Response:
    return access.sign_out(request)
