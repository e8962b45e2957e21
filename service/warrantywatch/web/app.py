"""Adds the pages to the application."""

from fastapi import FastAPI

from warrantywatch.api.app import routes_of
from warrantywatch.web import (
    alerts,
    assets,
    audit,
    campaigns,
    cases,
    causes,
    decisions,
    early_warning,
    erasures,
    errors,
    imports,
    manuals,
    overview,
    planning,
    product,
    product_reports,
    provision,
    search,
    sign_in,
)
from warrantywatch.web.controls import RewordForPages


def install(app: FastAPI) -> None:
    errors.install(app)
    app.add_middleware(RewordForPages)
    pages = (
        assets,
        overview,
        product,
        provision,
        causes,
        product_reports,
        search,
        early_warning,
        alerts,
        cases,
        imports,
        erasures,
        planning,
        campaigns,
        decisions,
        audit,
        manuals,
        sign_in,
    )
    app.router.routes.extend(routes_of(pages, in_schema=False))
    if (services := app.state.services) and services.settings.oidc_issuer:
        from warrantywatch.web import sign_on  # Authlib is loaded only where it is used.

        sign_on.install(app, services)
