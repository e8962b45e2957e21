"""Where a request comes from, and which name it asks for."""

import ipaddress
from functools import lru_cache
from urllib.parse import urlsplit

from warrantywatch.settings import Settings

# No one can register a name under these, so no web page can rebind one to this service.
_PRIVATE_ENDINGS = (".internal", ".local", ".svc", ".home.arpa")
_DEFAULT_PORTS = {"http": 80, "https": 443}


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


@lru_cache(maxsize=64)
def is_loopback(name: str) -> bool:
    """For an address or a host name."""
    address = _address(name)
    return address.is_loopback if address else name == "localhost" or name.endswith(".localhost")


@lru_cache(maxsize=64)
def _split(url: str) -> tuple[str, int | None] | None:
    """The host and port of a URL, or None if it is malformed."""
    try:
        parts = urlsplit(url)
        port = parts.port or _DEFAULT_PORTS.get(parts.scheme)
        name = (parts.hostname or "").removesuffix(".").encode("idna").decode()
    except ValueError:
        return None
    return (name, port) if name and "@" not in parts.netloc else None


def host_name(host: str) -> str:
    """The name in a Host header, or nothing if it is malformed."""
    parts = None if set(host) & set("/?#\\ \t") else _split(f"//{host}")
    return parts[0] if parts else ""


class Sites:
    def __init__(self, settings: Settings) -> None:
        self._public = _split(settings.public_url)
        self._public_is_https = settings.public_is_https
        self._names = {*settings.allowed_hosts, *(self._public or ())[:1]}
        self._endings = tuple(name[1:] for name in settings.allowed_hosts if name.startswith("*"))
        self._on_network = settings.allow_unauthenticated

    def is_own_host(self, host: str) -> bool:
        """A foreign name is the mark of DNS rebinding, by which a web page reads a service on loopback."""
        name = host_name(host)
        if not name:
            return False
        if name in self._names or is_loopback(name) or name.endswith(self._endings):
            return True
        return self._on_network and (
            "." not in name or name.endswith(_PRIVATE_ENDINGS) or bool(_address(name))
        )

    def is_cross_site(self, host: str, origin: str | None, fetch_site: str | None) -> bool:
        """Whether a browser sent this for another origin's page. Other clients send neither header."""
        if fetch_site == "same-origin":  # Holds also behind a proxy that rewrites Host.
            return False
        if fetch_site not in (None, "none"):
            return True
        if origin is None:
            return False
        sender = _split(origin)
        return sender is None or sender not in (self._public, _split(f"{origin.partition(':')[0]}://{host}"))

    def is_https(self, host: str, origin: str | None) -> bool:
        """Whether the browser has reached a proxy in front of the service by TLS."""
        if origin:
            return origin.startswith("https:")
        return self._public_is_https and (self._public or ("",))[0] == host_name(host)
