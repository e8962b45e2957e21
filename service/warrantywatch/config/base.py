"""What all groups of settings share."""

from typing import Annotated

from pydantic import BeforeValidator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict


def split_commas(value: object) -> object:
    return [item.strip() for item in value.split(",") if item.strip()] if isinstance(value, str) else value


CommaList = Annotated[tuple[str, ...], NoDecode, BeforeValidator(split_commas)]


class SettingsGroup(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="WARRANTYWATCH_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )
