"""The operator's settings, read from WARRANTYWATCH_* variables. Each edge brings its own group."""

from typing import Any, Literal

from pydantic import Field, SecretStr, ValidationError

from warrantywatch.config.access import AccessSettings
from warrantywatch.config.channels import ChannelSettings
from warrantywatch.config.delivery import DeliverySettings
from warrantywatch.config.imports import ImportSettings
from warrantywatch.config.memory import MemorySettings
from warrantywatch.config.personal_data import PersonalDataSettings
from warrantywatch.config.sign_on import SignOnSettings
from warrantywatch.config.streams import StreamSettings
from warrantywatch.domain.errors import BadInputError, first_problem


class Settings(
    AccessSettings,
    ChannelSettings,
    DeliverySettings,
    ImportSettings,
    MemorySettings,
    PersonalDataSettings,
    SignOnSettings,
    StreamSettings,
):
    database_url: SecretStr = SecretStr("sqlite:///warrantywatch.db")
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"
    max_products: int = Field(1000, ge=0, description="Events create no product beyond this many.")
    recompute_debounce_seconds: float = Field(0.5, ge=0)
    lease_seconds: float = Field(30, gt=0)


def load_settings(**overrides: Any) -> Settings:
    try:
        return Settings(**overrides)
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
        problem = first_problem(error)
        # The value may be a secret, so it is not repeated.
        message = problem.message if first["type"] == "value_error" else first["msg"]
        raise BadInputError(problem.field and f"WARRANTYWATCH_{problem.field.upper()}", message) from None
