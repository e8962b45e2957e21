"""Where alerts go."""

import base64
import binascii
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationInfo, field_validator
from pydantic_settings import NoDecode

from warrantywatch.config.base import SettingsGroup, split_commas

_SHORTEST_KEY_BYTES = 16


def _is_http_url(text: str) -> bool:
    try:
        url = urlsplit(text)
        has_address = bool((url.hostname or "").encode("idna")) and url.port != 0
    except ValueError:
        return False
    return url.scheme in ("http", "https") and has_address and text.isprintable() and " " not in text


def _public_url(text: str) -> str:
    if not _is_http_url(text) or set(text) & set("?#") or "@" in urlsplit(text).netloc:
        raise ValueError(
            "must be the address at which people open the service, such as https://warranty.example"
        )
    return text.rstrip("/")


def _http_urls(urls: tuple[SecretStr, ...]) -> tuple[SecretStr, ...]:
    seen = set()
    for position, url in enumerate(urls, 1):
        if not _is_http_url(url.get_secret_value()):
            raise ValueError(f"entry {position} is no http:// or https:// URL; separate URLs with commas")
        parts = urlsplit(url.get_secret_value())
        address = (parts.scheme, parts.hostname, parts.port, parts.path.rstrip("/"), parts.query)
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
        "http://127.0.0.1:8000", description="The service's address, for the links in alerts."
    )
    kafka_alerts_topic: str = Field("warranty.alerts", pattern=r"^[A-Za-z0-9._-]{1,249}$")
    alertmanager_urls: UrlList = Field((), description="Every peer of the Alertmanager cluster.")
    webhook_urls: UrlList = ()
    webhook_secrets: SecretList = Field((), description="One secret for all webhooks, or one for each.")
    delivery_timeout_seconds: float = Field(10, gt=0, le=120)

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
