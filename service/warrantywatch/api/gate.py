"""Decides who is calling, and whether they may."""

import logging
import time
from dataclasses import dataclass, field, replace

from starlette.concurrency import run_in_threadpool
from starlette.requests import cookie_parser
from starlette.types import Scope as Connection

from warrantywatch.access import held, keys, people, policy, sessions
from warrantywatch.access.groups import Rights, rights_of
from warrantywatch.access.keyring import Keyring
from warrantywatch.access.policy import Scope
from warrantywatch.access.sites import Sites, is_loopback
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.domain.holding import Holding
from warrantywatch.services import Services
from warrantywatch.store import products
from warrantywatch.store.visible import Sight

log = logging.getLogger(__name__)

_PATIENCE_SECONDS = 20
# Monitoring must see an outage, so these go by the keys last read if the database does not answer soon.
_WATCHED = frozenset({"/metrics", "/readyz"})
_WATCHED_PATIENCE_SECONDS = 0.5
_LOG_GAP_SECONDS = 60
_MAKE_A_KEY = "make a key with `warrantywatch keys create NAME --scope admin`"


@dataclass(frozen=True)
class Caller:
    name: str = policy.ANONYMOUS
    scopes: frozenset[Scope] = frozenset()
    csrf_token: str = ""  # Only a session has one.
    holding: Holding | None = None  # For this request. None reaches all products.
    rights: Rights = field(default_factory=dict, hash=False)  # Only a person has them, from their groups.

    def holding_for(self, scope: Scope | None) -> Holding | None:
        """A key has one holding. A person may read more products than they may change."""
        return self.rights.get(scope, self.holding) if scope else self.holding

    @property
    def signed_in(self) -> bool:
        return bool(self.csrf_token)


STRANGER = Caller()
_OWNER = Caller(scopes=frozenset(Scope))


class RefusedError(Exception):
    """Its text is logged, so it repeats nothing from the request."""

    def __init__(self, status: int, detail: str, *, may_sign_in: bool = False) -> None:
        super().__init__(detail)
        self.status = status
        self.may_sign_in = may_sign_in


def _unavailable() -> RefusedError:
    return RefusedError(503, "the database is unavailable, so access cannot be checked; try again")


class Visit:
    """The parts of a request that access depends on."""

    def __init__(self, connection: Connection) -> None:
        self.method: str = connection["method"]
        self.path: str = connection["path"]
        self.peer: str = (connection.get("client") or ("",))[0]
        self.own_address: str = (connection.get("server") or ("",))[0]
        self._headers: dict[bytes, bytes] = dict(connection["headers"])

    def header(self, name: bytes) -> str | None:
        value = self._headers.get(name)
        return None if value is None else value.decode("latin-1")

    @property
    def host(self) -> str:
        return self.header(b"host") or ""

    @property
    def key(self) -> str | None:
        """Other credentials are passed over, since they may be meant for a proxy."""
        scheme, _, bearer = (self.header(b"authorization") or "").partition(" ")
        offered = (self.header(b"x-api-key") or "", bearer.strip() if scheme.lower() == "bearer" else "")
        return next((text for text in offered if text.startswith(keys.PREFIX)), None)

    @property
    def session(self) -> str | None:
        """The first of that name. It has the longest path, where another installation shares the host."""
        cookies = map(cookie_parser, (self.header(b"cookie") or "").split(";"))
        return next((each[sessions.COOKIE] for each in cookies if sessions.COOKIE in each), None)


class Gate:
    def __init__(self, services: Services) -> None:
        self._services = services
        self._keyring = Keyring(services.database)
        self._sites = Sites(services.settings)
        self._logged_at: dict[str, float] = {}

    async def admit(self, visit: Visit) -> Caller:
        """Raises RefusedError. A session's CSRF token is still to be checked."""
        needed = policy.needed_scope(visit.method, visit.path)
        if visit.method in policy.SAFE_METHODS:
            if visit.path == "/metrics" and self._services.settings.public_metrics:
                return STRANGER
            if needed is None and visit.path != "/readyz" and visit.path not in policy.DOORS:
                return STRANGER
        elif needed is None:
            self._refuse_cross_site(visit)
        try:
            caller = await self._identify(visit)
        except RefusedError as refusal:
            if needed is None and (refusal.status == 401 or visit.path == "/readyz"):
                return STRANGER
            raise
        if needed and needed not in caller.scopes:
            if caller.rights:
                raise RefusedError(403, f"no group of {caller.name!r} has the {needed} scope; ask for one")
            raise RefusedError(403, f"the key {caller.name!r} lacks the {needed} scope; use one that has it")
        if caller.rights:
            caller = replace(caller, holding=caller.holding_for(needed))
        if caller.holding and not held.is_open(visit.method, visit.path):
            raise RefusedError(403, f"{caller.name!r} is held to some products, and this needs access to all")
        return caller

    async def sight(self, caller: Caller, visit: Visit) -> Sight | None:
        """What the caller may see. Raises NotFoundError where the path names another's product."""
        holding = caller.holding
        if holding is None:
            return None
        sight = Sight(holding, frozenset(holding.products))
        if holding.families and policy.needed_scope(visit.method, visit.path):
            try:
                sight = await run_in_threadpool(held.sight_of, self._services.database, holding)
            except UnavailableError:
                raise _unavailable() from None
        product = held.product_needed(visit.method, visit.path)
        if product is not None and product not in sight.products:
            if holding != caller.holding_for(Scope.READ):  # They may be looking at it.
                raise RefusedError(403, f"no group of {caller.name!r} may change a product of that name")
            raise products.absent(product)
        narrower = (each for each in caller.rights.values() if each and each | holding == holding)
        return replace(sight, narrower=tuple(narrower))

    async def _identify(self, visit: Visit) -> Caller:
        secret = visit.key
        digest = keys.digest(secret) if secret else None
        watched = visit.path in _WATCHED
        current = await self._keyring.is_current(
            digest, _WATCHED_PATIENCE_SECONDS if watched else _PATIENCE_SECONDS
        )
        copy = self._keyring.copy
        if copy is None:
            raise _unavailable()
        if digest:
            key = copy.by_digest.get(digest)
            if key and key.revoked_at:
                raise RefusedError(401, f"the key {key.name!r} has been revoked; ask for a new one")
            if not (current or (key and watched)):
                raise _unavailable()
            if key is None:
                raise RefusedError(401, "the key is unknown; check that all of it was copied")
            return Caller(key.name, policy.granted(key.scopes), holding=key.holding)
        if copy.by_digest or self._services.settings.oidc_issuer:
            return await self._signed_in(visit)
        self._refuse_outsiders(visit)
        if not (current or watched):
            raise _unavailable()
        return _OWNER

    async def _signed_in(self, visit: Visit) -> Caller:
        token = visit.session
        if not token:
            detail = f"an API key is needed; send it as `Authorization: Bearer {keys.PREFIX}...`"
            raise RefusedError(401, detail, may_sign_in=True)
        try:
            caller = await run_in_threadpool(self._behind_session, token)
        except UnavailableError:
            raise _unavailable() from None
        if caller is None:
            raise RefusedError(401, "the session has ended; sign in again", may_sign_in=True)
        self._refuse_cross_site(visit)
        return caller

    def _behind_session(self, token: str) -> Caller | None:
        database, settings, now = self._services.database, self._services.settings, self._services.clock()
        csrf_token = sessions.csrf_token(token)
        if settings.oidc_issuer and (person := people.sign_on_of(database, token, now)):
            rights = rights_of(person.member_of, settings.oidc_groups)
            if Scope.READ not in rights:
                return None
            return Caller(person.name, frozenset(rights), csrf_token, rights[Scope.READ], rights)
        key = sessions.key_of(database, token, now)
        return Caller(key.name, policy.granted(key.scopes), csrf_token, key.holding) if key else None

    def _refuse_outsiders(self, visit: Visit) -> None:
        # A forwarding header can set the peer, but not the address at which the connection came in.
        local = is_loopback(visit.peer) and is_loopback(visit.own_address)
        if not (local or self._services.settings.allow_unauthenticated):
            raise RefusedError(403, f"with no key, the service answers only its own machine; {_MAKE_A_KEY}")
        if not self._sites.is_own_host(visit.host):
            raise RefusedError(
                400,
                "the Host header names another site; add the name to WARRANTYWATCH_ALLOWED_HOSTS, "
                f"or {_MAKE_A_KEY}",
            )
        self._refuse_cross_site(visit)

    def _refuse_cross_site(self, visit: Visit) -> None:
        if visit.method not in policy.SAFE_METHODS and self._sites.is_cross_site(
            visit.host, visit.header(b"origin"), visit.header(b"sec-fetch-site")
        ):
            raise RefusedError(
                403,
                "a page of another site may not write here; if the page is this service's own, "
                "set WARRANTYWATCH_PUBLIC_URL to the address at which it was opened",
            )

    def log_refusal(self, refusal: RefusedError, visit: Visit) -> None:
        """Each reason at most once a minute, so that a stranger cannot fill the log."""
        now, reason = time.monotonic(), str(refusal)
        if now >= self._logged_at.get(reason, -_LOG_GAP_SECONDS) + _LOG_GAP_SECONDS:
            self._logged_at[reason] = now
            log.warning("refused a request: %s", reason, extra={"status": refusal.status, "peer": visit.peer})
