"""Where alerts go."""

import base64
import binascii
from typing import Annotated
from urllib.parse import quote, urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationInfo, field_validator
from pydantic_settings import NoDecode

from warrantywatch.config.base import SettingsGroup, split_commas

_DEFAULT_PUBLIC_URL = "http://127.0.0.1:8000"
_SHORTEST_KEY_BYTES = 16


def http_address(text: str) -> str | None:
    """An HTTP URL without its credentials, or None if the text is no such URL."""
    import httpx  # Slow to import, and most commands have no URL to check.

    try:
        url = httpx.URL(text)
        usable = url.scheme in ("http", "https") and url.host and 0 < (url.port or 80) < 2**16
    except (httpx.InvalidURL, ValueError):
        return None
    if not usable or " " in text or b"%" in url.raw_host:
        return None
    return f"{url.scheme}://{url.netloc.decode()}{url.raw_path.decode().rstrip('/')}"


def _public_url(text: str) -> str:
    if text != _DEFAULT_PUBLIC_URL and (not http_address(text) or set(text) & set("?#@")):
        raise ValueError(
            "must be the address at which people open the service, such as https://warranty.example"
        )
    if {"", ".", ".."} & set(urlsplit(text.rstrip("/")).path.split("/")[1:]):
        raise ValueError("has an empty, `.` or `..` step in its path; write it as a browser shows it")
    return text.rstrip("/")


def _http_urls(urls: tuple[SecretStr, ...]) -> tuple[SecretStr, ...]:
    seen = set()
    for position, url in enumerate(urls, 1):
        address = http_address(url.get_secret_value())
        if address is None:
            raise ValueError(f"entry {position} is no http:// or https:// URL; separate URLs with commas")
        if address in seen:
            raise ValueError(f"entry {position} repeats an earlier address; remove it")
        seen.add(address)
    return urls


def signing_keys(secret: SecretStr) -> list[bytes]:
    """A webhook's keys: one, or several with spaces between them while one is being replaced."""
    cure = 'make one with: echo "whsec_$(openssl rand -base64 32)"'
    encoded = [text.removeprefix("whsec_").rstrip("=") for text in secret.get_secret_value().split()]
    try:
        keys = [base64.b64decode(text + "=" * (-len(text) % 4), validate=True) for text in encoded]
    except (binascii.Error, ValueError):
        raise ValueError(f"a secret must be whsec_ followed by base64; {cure}") from None
    if not keys or min(map(len, keys)) < _SHORTEST_KEY_BYTES:
        raise ValueError(f"a secret must hold at least {_SHORTEST_KEY_BYTES} bytes; {cure}")
    return keys


SecretList = Annotated[tuple[SecretStr, ...], NoDecode, BeforeValidator(split_commas)]
UrlList = Annotated[SecretList, AfterValidator(_http_urls)]


class DeliverySettings(SettingsGroup):
    public_url: Annotated[str, AfterValidator(_public_url)] = Field(
        _DEFAULT_PUBLIC_URL, description="The service's address, for the links in alerts."
    )
    kafka_alerts_topic: str = Field("warranty.alerts", pattern=r"^[A-Za-z0-9._-]{1,249}$")
    kafka_alerts_enabled: bool = Field(True, description="False for credentials that may only read.")
    alertmanager_urls: UrlList = Field((), description="Every peer of the Alertmanager cluster.")
    webhook_urls: UrlList = ()
    webhook_secrets: SecretList = Field((), description="One secret for all webhooks, or one for each.")
    delivery_timeout_seconds: float = Field(10, gt=0, le=120)

    @property
    def public_path(self) -> str:
        """Such as `/warranty`, or nothing. Percent-encoded, so it is safe in a header and in HTML."""
        return quote(urlsplit(self.public_url).path, safe="/%:+,=!$*()")

    @property
    def public_is_https(self) -> bool:
        return self.public_url.lower().startswith("https:")

    @field_validator("webhook_secrets")
    @classmethod
    def _sign_every_webhook(
        cls, secrets: tuple[SecretStr, ...], info: ValidationInfo
    ) -> tuple[SecretStr, ...]:
        urls = info.data.get("webhook_urls")
        if urls and len(secrets) not in (1, len(urls)):
            raise ValueError(
                "webhooks are signed: give one whsec_ secret for all of WARRANTYWATCH_WEBHOOK_URLS, "
                "or one for each, in the same order"
            )
        for secret in secrets:
            signing_keys(secret)
        return secrets
