"""The limits that a product's figures are held to."""

from typing import Literal, Self

from pydantic import Field, model_validator

from warrantywatch.domain.base import Name, Strict
from warrantywatch.domain.errors import BadInputError

Measure = Literal["cost", "claims", "cost_per_claim", "cost_per_unit"]
Window = Literal["period", "rolling", "cumulative", "lifetime"]


class Limit(Strict):
    name: Name
    measure: Measure
    window: Window = "period"
    periods: int | None = Field(None, ge=1, le=5000, description="The length of a rolling window.")
    max: float | None = Field(None, ge=0, description="The highest value allowed.")
    max_ratio: float | None = Field(None, gt=0, description="The highest ratio to the prediction allowed.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.max is None and self.max_ratio is None:
            raise BadInputError("max", "a limit needs `max` (absolute) or `max_ratio` (to the prediction)")
        if self.window == "rolling" and self.periods is None:
            raise BadInputError("periods", "a rolling window needs its length; add `periods`")
        if self.window != "rolling" and self.periods is not None:
            raise BadInputError("periods", "belongs to a rolling window; remove it or set `window: rolling`")
        return self
