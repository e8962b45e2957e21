"""An engineer's word on a claim, which takes the place of the ERP's."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, Field

from warrantywatch.domain.base import Name, Strict
from warrantywatch.domain.events import FailureClass
from warrantywatch.domain.lives import keyword


class ClaimKey(Strict):
    """A claim's identity."""

    id: Name
    source: Name | None = Field(None, description="Needed only where several systems have sent this id.")


def _key(given: object) -> object:
    return {"id": str(given)} if isinstance(given, str | int) else given


ClaimKeys = Annotated[
    tuple[Annotated[ClaimKey, BeforeValidator(_key, json_schema_input_type=ClaimKey | str)], ...],
    Field(max_length=10_000, description="Each an id, or an object with `id` and `source`."),
]


class Classification(Strict):
    failure_class: Annotated[FailureClass, BeforeValidator(keyword)] | None = None
    severity: Name | None = None
    cause: Name | None = None


CLASSIFIED_FIELDS = tuple(Classification.model_fields)


class ClassificationChange(BaseModel):
    at: datetime
    actor: str
    note: str
    classification: Classification = Field(description="As it stood afterwards. Null leaves the ERP's value.")
