"""The OpenID Connect code flow, with PKCE, state and nonce.

Authlib writes the requests and checks the claims. The provider is awaited, so one that hangs takes no thread
from the callers who have keys.
"""

import asyncio
import hmac
import secrets
import ssl
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

import httpx
from authlib.common.urls import add_params_to_uri
from authlib.oauth2 import ClientAuth, OAuth2Client
from authlib.oauth2.rfc6749.parameters import prepare_token_request
from authlib.oidc.core import CodeIDToken
from joserfc import jwt
from joserfc.errors import ClaimError, ExpiredTokenError, JoseError
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry
from pydantic import BaseModel, ValidationError

from warrantywatch.access.people import Person, SignInRefusedError, error_code
from warrantywatch.access.policy import SIGN_ON_CALLBACK
from warrantywatch.config.sign_on import is_protected
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.settings import Settings

# Those with a public key. With `none`, or HMAC keyed by a public key, anyone could make a token.
_ALGORITHMS = [*(f"{kind}{bits}" for kind in ("RS", "PS", "ES") for bits in (256, 384, 512)), "EdDSA"]
_CLOCK_SKEW_SECONDS = 60
_TIMEOUT_SECONDS = 10
# Short, so that an outage is told here, and not by the browser on its way to the provider.
_DISCOVERY_LASTS = timedelta(seconds=10)
_NAME_CLAIMS = ("email", "preferred_username")
_WRONG_CLAIMS = {
    "aud": "is for another audience",
    "iss": "is from another issuer",
    "nonce": "has another nonce",
}


@dataclass(frozen=True)
class Attempt:
    """One browser's sign-in. All follows from the secret in its cookie, so any replica can finish it."""

    secret: str = field(default_factory=lambda: secrets.token_hex(32), repr=False)

    def derived(self, purpose: str) -> str:
        """The `state`, the `nonce` or PKCE's `verifier`. None gives another away."""
        return hmac.new(self.secret.encode(errors="replace"), purpose.encode(), "sha256").hexdigest()


class _Discovery(BaseModel):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    end_session_endpoint: str | None = None
    token_endpoint_auth_methods_supported: list[str] = ["client_secret_basic"]


def _outage(reason: str) -> UnavailableError:
    return UnavailableError(f"the sign-in provider {reason}; try again later, or use an API key")


def _document(answer: httpx.Response) -> dict[str, Any]:
    if not answer.is_success:
        raise _outage(f"answers HTTP {answer.status_code}")
    try:
        return dict(answer.json())
    except (ValueError, TypeError):
        raise _outage("answers with something other than JSON") from None


def _claim(claims: Mapping[str, Any], name: str) -> Any:
    """By its whole name, which may be a URL, or else by a dotted path."""
    if name in claims:
        return claims[name]
    outer, _, inner = name.partition(".")
    return _claim(claims[outer], inner) if isinstance(claims.get(outer), Mapping) else None


class IdentityProvider:
    """The operator's provider. An outage raises UnavailableError, and a failed check SignInRefusedError."""

    def __init__(self, settings: Settings, clock: Callable[[], datetime]) -> None:
        self._settings, self._clock = settings, clock
        self._issuer = (settings.oidc_issuer or "").rstrip("/")
        self._callback = settings.public_url + SIGN_ON_CALLBACK
        self._trust = ssl.create_default_context(cafile=settings.oidc_ca_file)
        self._discovered: tuple[datetime, _Discovery] | None = None

    async def _ask(self, method: str, url: str, **request: Any) -> httpx.Response:
        try:
            async with asyncio.timeout(_TIMEOUT_SECONDS), httpx.AsyncClient(verify=self._trust) as client:
                return await client.request(method, url, timeout=None, **request)
        except TimeoutError:
            raise _outage("does not answer") from None
        except httpx.HTTPError as error:
            untrusted = "CERTIFICATE_VERIFY_FAILED" in str(error)
            reason = "has a certificate that is not trusted" if untrusted else "cannot be reached"
            raise _outage(reason) from error

    async def _discovery(self) -> _Discovery:
        if self._discovered and self._clock() < self._discovered[0]:
            return self._discovered[1]
        document = _document(await self._ask("GET", f"{self._issuer}/.well-known/openid-configuration"))
        try:
            found = _Discovery.model_validate(document)
        except ValidationError:
            raise _outage("does not describe itself as OpenID Connect requires") from None
        if found.issuer.rstrip("/") != self._issuer:
            raise _outage("names another issuer than WARRANTYWATCH_OIDC_ISSUER")
        if not all(is_protected(url) for _, url in found if isinstance(url, str)):
            raise _outage("names an address without TLS")
        self._discovered = self._clock() + _DISCOVERY_LASTS, found
        return found

    async def sign_in_url(self, attempt: Attempt) -> str:
        scopes = dict.fromkeys(["openid", *self._settings.oidc_scopes.replace(",", " ").split()])
        client = OAuth2Client(
            None,
            self._settings.oidc_client_id,
            scope=" ".join(scopes),
            redirect_uri=self._callback,
            code_challenge_method="S256",
        )
        url, _ = client.create_authorization_url(
            (await self._discovery()).authorization_endpoint,
            attempt.derived("state"),
            attempt.derived("verifier"),
            nonce=attempt.derived("nonce"),
        )
        return str(url)

    async def sign_out_url(self) -> str | None:
        """Where the provider ends its own session, if it has such a page."""
        url = (await self._discovery()).end_session_endpoint
        return url and str(add_params_to_uri(url, {"client_id": self._settings.oidc_client_id}))

    async def person(self, attempt: Attempt, code: str) -> Person:
        """Spends the code that the browser has brought back."""
        found = await self._discovery()
        tokens = await self._tokens(found, attempt, code)
        # Fetched for each sign-in, so that a key which the provider has replaced counts for nothing.
        signing_keys = _document(await self._ask("GET", found.jwks_uri))
        claims = self._verified(tokens, signing_keys, found.issuer, attempt)
        groups_claim, name_claim = self._settings.oidc_groups_claim, self._settings.oidc_name_claim
        name_claims = (name_claim,) if name_claim else _NAME_CLAIMS
        is_whole = _claim(claims, groups_claim) is not None and any(_claim(claims, n) for n in name_claims)
        if not is_whole and found.userinfo_endpoint:
            claims = await self._user_info(found.userinfo_endpoint, tokens, claims["sub"]) | claims
        if claims.get("email_verified") in (False, "false"):  # Anyone may have typed it.
            claims.pop("email", None)
        names = [_claim(claims, name) for name in name_claims]
        groups = _claim(claims, groups_claim)
        return Person(
            claims["sub"],
            next((name for name in names if isinstance(name, str) and name.strip()), claims["sub"]),
            tuple(str(group) for group in (groups if isinstance(groups, list) else [groups]) if group),
        )

    async def _tokens(self, found: _Discovery, attempt: Attempt, code: str) -> dict[str, Any]:
        secret = self._settings.oidc_client_secret
        # In the body where it may be, since providers disagree on how a header escapes the secret.
        in_body = "client_secret_post" in found.token_endpoint_auth_methods_supported
        method = "none" if secret is None else "client_secret_post" if in_body else "client_secret_basic"
        client = ClientAuth(self._settings.oidc_client_id, secret and secret.get_secret_value(), method)
        url, headers, body = client.prepare(
            "POST",
            found.token_endpoint,
            {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"},
            prepare_token_request(
                "authorization_code", "", self._callback, code=code, code_verifier=attempt.derived("verifier")
            ),
        )
        answer = await self._ask("POST", url, headers=headers, content=body)
        if answer.status_code in (400, 401):
            raise SignInRefusedError(f"the provider gave no token ({error_code(answer.text)})")
        return _document(answer)

    def _verified(
        self, tokens: Mapping[str, Any], signing_keys: Any, issuer: str, attempt: Attempt
    ) -> dict[str, Any]:
        client_id = self._settings.oidc_client_id
        expected = {"iss": {"value": issuer}, "aud": {"value": client_id}, "sub": {"essential": True}}
        ours = {"client_id": client_id, "nonce": attempt.derived("nonce")}
        try:
            token = jwt.decode(
                tokens["id_token"],
                KeySet.import_key_set(signing_keys),
                registry=JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False),
            )
            claims = CodeIDToken(token.claims, token.header, expected, ours)
            claims.validate(int(self._clock().timestamp()), _CLOCK_SKEW_SECONDS)
        except ExpiredTokenError:
            raise SignInRefusedError("the ID token has expired") from None
        except ClaimError as error:
            fault = _WRONG_CLAIMS.get(error.claim, f"has a wrong or missing {error.claim}")
            raise SignInRefusedError(f"the ID token {fault}") from None
        except (JoseError, LookupError, TypeError, ValueError):
            raise SignInRefusedError("the ID token is missing, or is not signed by the provider") from None
        if not (isinstance(claims["sub"], str) and claims["sub"].isprintable()):
            raise SignInRefusedError("the ID token has a wrong or missing sub")
        return dict(claims)

    async def _user_info(self, url: str, tokens: Mapping[str, Any], subject: str) -> dict[str, Any]:
        """Some providers leave the groups or the name out of the token."""
        answer = await self._ask(
            "GET", url, headers={"Authorization": f"Bearer {tokens.get('access_token')}"}
        )
        info = {} if answer.is_client_error else _document(answer)
        return info if info.get("sub") == subject else {}
