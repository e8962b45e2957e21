"""The OpenID Connect provider at which people sign in, and what each of its groups may do."""

import ipaddress
import ssl
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import urlsplit

import yaml
from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationInfo, field_validator
from pydantic_settings import NoDecode

from warrantywatch.config.base import SettingsGroup
from warrantywatch.config.delivery import http_address
from warrantywatch.domain.base import Name, Strict
from warrantywatch.domain.holding import Holding


def is_protected(url: str) -> bool:
    """Whether what is sent there is safe on its way: by TLS, or by staying on this machine."""
    if http_address(url) is None:
        return False
    parts = urlsplit(url)
    if parts.scheme == "https" or parts.hostname == "localhost":
        return True
    try:
        return ipaddress.ip_address(parts.hostname or "").is_loopback
    except ValueError:
        return False


def _issuer(url: str) -> str:
    if not is_protected(url) or set(url) & set("?#@") or "/.well-known/" in url:
        raise ValueError("must be the provider's https:// issuer, without /.well-known/openid-configuration")
    return url


def _certificates(path: Path) -> Path:
    try:
        ssl.create_default_context(cafile=path)
    except OSError:
        raise ValueError("cannot be read as certificates; give a PEM file") from None
    return path


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _from_yaml(value: object) -> object:
    try:
        # This loader reads all as text, since a group's or a product's name may look like a number.
        return yaml.load(value, yaml.BaseLoader) if isinstance(value, str) else value
    except yaml.YAMLError:
        raise ValueError("is not valid YAML or JSON; give a list, as [{group: qa, scope: read}]") from None


_Names = Annotated[tuple[Name, ...], BeforeValidator(_listed), Field(min_length=1)]


class GroupGrant(Strict):
    """A scope for a group's members: on all products, or on the named products and families."""

    group: str = Field(min_length=1)
    scope: Literal["ingest", "read", "admin"]
    products: _Names = ()
    families: _Names = ()

    @property
    def holding(self) -> Holding | None:
        return Holding.of(self.products, self.families) if self.products or self.families else None


class SignOnSettings(SettingsGroup):
    oidc_client_id: str | None = None
    oidc_client_secret: SecretStr | None = Field(None, description="None for a public client.")
    oidc_groups: Annotated[tuple[GroupGrant, ...], NoDecode, BeforeValidator(_from_yaml)] = ()
    oidc_issuer: Annotated[str, AfterValidator(_issuer)] | None = Field(
        None, description="Once it is set, every caller needs a session or a key."
    )
    oidc_scopes: str = Field("openid profile email", description="What is asked of the provider.")
    oidc_groups_claim: str = Field("groups", description="With dots for one inside another.")
    oidc_name_claim: str | None = Field(None, description="By default email, or else preferred_username.")
    oidc_ca_file: Annotated[Path, AfterValidator(_certificates)] | None = None

    @field_validator("oidc_issuer")
    @classmethod
    def _all_or_nothing(cls, issuer: str | None, info: ValidationInfo) -> str | None:
        """Half of the settings must not leave the service open to an operator who takes it for closed."""
        if issuer is None and any(info.data.get(f"oidc_{name}") for name in ("client_id", "groups")):
            raise ValueError("is required with the other OIDC settings; set it, or remove them")
        for name in ("oidc_client_id", "oidc_groups"):
            if issuer and name in info.data and not info.data[name]:
                raise ValueError(f"needs WARRANTYWATCH_{name.upper()} too; set it")
        return issuer
