"""Signing in with an API key, and out again."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from warrantywatch.access.policy import SIGN_IN, SIGN_OUT, Scope
from warrantywatch.api import access
from warrantywatch.domain.errors import BadInputError
from warrantywatch.web.render import page

router = APIRouter()


@router.get(SIGN_IN)
def sign_in_page(request: Request, who: access.CallerDep, next: str = "") -> Response:
    if Scope.READ in who.scopes and not who.signed_in:
        return RedirectResponse(access.own_path(next), 303)
    return page(request, "sign_in.html", next=access.own_path(next), problem=None)


@router.post(SIGN_IN)
def sign_in(
    request: Request, key: Annotated[str, Form()] = "", next: Annotated[str, Form()] = ""
) -> Response:
    try:
        return access.sign_in(request, key, next)
    except BadInputError as error:
        return page(request, "sign_in.html", 422, next=access.own_path(next), problem=error.message)


@router.post(SIGN_OUT)
def sign_out(request: Request) -> Response:
    return access.sign_out(request)
