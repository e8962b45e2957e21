"""The scope that each request needs. What is not named here needs `read` to look and `admin` to change."""

import re
from collections.abc import Collection
from enum import StrEnum


class Scope(StrEnum):
    INGEST = "ingest"
    READ = "read"
    ADMIN = "admin"


ANONYMOUS = "anonymous"
SAFE_METHODS = frozenset({"GET", "HEAD", "OPTIONS"})
PROBES = frozenset({"/healthz", "/readyz"})
SIGN_IN = "/sign-in"
SIGN_OUT = "/sign-out"
SIGN_ON = "/sign-in/oidc"
SIGN_ON_CALLBACK = "/sign-in/oidc/callback"
SIGN_OFF = "/sign-in/oidc/end"
DOORS = frozenset({SIGN_IN, SIGN_OUT, SIGN_ON, SIGN_ON_CALLBACK, SIGN_OFF})

_INGEST = frozenset({"/v1/events", "/v1/imports"})
_ADMIN_READS = frozenset({"/audit", "/v1/audit"})
_STORES_NOTHING = re.compile(r"/planning|/decisions/[^/]+|/v1/planning/.+|/v1/products/[^/]+/backtest")


def is_static(path: str) -> bool:
    return path.startswith("/static/") or path == "/favicon.ico"


def is_page(path: str) -> bool:
    return not f"{path}/".startswith(("/v1/", "/metrics/", "/openapi.json/"))


def needed_scope(method: str, path: str) -> Scope | None:
    """None where a stranger may enter. A `/` inside a name must still be `%2F` in the path."""
    if path in DOORS:
        return None
    if path.rstrip("/") in _ADMIN_READS:
        return Scope.ADMIN
    if method in SAFE_METHODS:
        return None if path in PROBES or is_static(path) else Scope.READ
    if method == "POST":
        path = path.removesuffix("/")
        if path in _INGEST:
            return Scope.INGEST
        if _STORES_NOTHING.fullmatch(path):
            return Scope.READ
    return Scope.ADMIN


def granted(scopes: Collection[str]) -> frozenset[Scope]:
    """What a key with these scopes may do."""
    return frozenset(scope for scope in Scope if scope in scopes or Scope.ADMIN in scopes)
