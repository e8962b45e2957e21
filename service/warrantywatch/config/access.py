"""Who may reach the service."""

import ipaddress
import re
from typing import Annotated

from pydantic import AfterValidator, Field

from warrantywatch.config.base import CommaList, SettingsGroup


def _host_names(names: tuple[str, ...]) -> tuple[str, ...]:
    for position, name in enumerate(names, 1):
        if not re.fullmatch(r"\*|(\*\.)?[\w.-]+|\[[0-9a-fA-F:.]+\]", name, re.ASCII):
            raise ValueError(
                f"entry {position} is no host name; write it as warranty.example or *.example, "
                "with no scheme, port or path"
            )
    return tuple(name.lower().strip("[]").removesuffix(".") for name in names)


def _networks(entries: tuple[str, ...]) -> tuple[str, ...]:
    for position, entry in enumerate(entries, 1):
        try:
            if entries != ("*",):
                ipaddress.ip_network(entry)
        except ValueError:
            raise ValueError(
                f"entry {position} is no address or network; write it as 10.0.0.7 or 10.0.0.0/8, "
                "or give * alone"
            ) from None
    return entries


class AccessSettings(SettingsGroup):
    allow_unauthenticated: bool = Field(False, description="While there is no key, serve other machines too.")
    allowed_hosts: Annotated[CommaList, AfterValidator(_host_names)] = Field(
        (), description="More names that the service answers to while there is no key."
    )
    public_metrics: bool = Field(False, description="Serve /metrics to anyone.")
    session_hours: float = Field(12, gt=0, le=24 * 366, description="How long a sign-in lasts.")
    trusted_proxies: Annotated[CommaList, AfterValidator(_networks)] = Field(
        (), description="Whose X-Forwarded-For and X-Forwarded-Proto are believed. By default, 127.0.0.1's."
    )
    # A proxy that reuses a connection just as the service closes it answers 502. Proxies commonly keep
    # theirs for one to ten minutes.
    keep_alive_seconds: int = Field(620, ge=1, description="How long an idle connection stays open.")
