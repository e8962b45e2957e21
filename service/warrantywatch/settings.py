"""The operator's settings, read from WARRANTYWATCH_* variables. Each edge brings its own group."""

from typing import Literal

from pydantic import Field, SecretStr

from warrantywatch.config.access import AccessSettings
from warrantywatch.config.delivery import DeliverySettings
from warrantywatch.config.imports import ImportSettings
from warrantywatch.config.streams import StreamSettings


class Settings(AccessSettings, DeliverySettings, ImportSettings, StreamSettings):
    database_url: SecretStr = SecretStr("sqlite:///warrantywatch.db")
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"
    max_products: int = Field(1000, ge=0, description="Events create no product beyond this many.")
    recompute_debounce_seconds: float = Field(0.5, ge=0)
    lease_seconds: float = Field(30, gt=0)
