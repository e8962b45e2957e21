"""Warranty terms, and changes to them from a sale date on."""

from datetime import date
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from warrantywatch.domain.base import Name, Strict
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.lives import NO_FLAG, keyword
from warrantywatch.domain.money import MAX_AMOUNT
from warrantywatch.domain.periods import DAYS_PER_YEAR, EARLIEST, LATEST, add_months

MAX_MONTHS, MAX_DAYS = 600, 18_263
MIN_USAGE_LIMIT, MAX_USAGE_LIMIT = 1e-9, 1e18

Months = Annotated[int, Field(ge=1, le=MAX_MONTHS), NO_FLAG]
Days = Annotated[int, Field(ge=1, le=MAX_DAYS), NO_FLAG]
UsageLimit = Annotated[float, Field(ge=MIN_USAGE_LIMIT, le=MAX_USAGE_LIMIT), NO_FLAG]
PlannedAmount = Annotated[float, Field(ge=0, le=MAX_AMOUNT), NO_FLAG]
Day = Annotated[date, Field(ge=EARLIEST, le=LATEST)]


class Warranty(Strict):
    months: Months | None = None
    days: Days | None = None
    usage_limit: UsageLimit | None = None
    renewing: bool = Field(False, description="What is replaced gets a whole new warranty.")
    kind: Annotated[Literal["free", "pro_rata", "combined"], BeforeValidator(keyword)] = "free"
    free_days: Annotated[float, Field(ge=0), NO_FLAG] | None = Field(
        None, description="The free part of a combined warranty."
    )
    price: PlannedAmount | None = Field(
        None, description="What a pro-rata refund is a share of; each mode's own cost when absent."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.months is None) == (self.days is None):
            raise BadInputError("months", "give the warranty's length as either `months` or `days`")
        if self.kind == "combined" and self.free_days is None:
            raise BadInputError("free_days", "is required; say for how many days a combined warranty is free")
        if self.kind != "combined" and self.free_days is not None:
            raise BadInputError(
                "free_days", "belongs to a combined warranty; remove it or set `kind: combined`"
            )
        if (self.free_days or 0) > self.length_days:
            raise BadInputError("free_days", f"exceeds the warranty's {self.length_days:g} days; lower it")
        return self

    @property
    def length_days(self) -> float:
        return float(self.days) if self.days is not None else (self.months or 0) * DAYS_PER_YEAR / 12

    @property
    def plain(self) -> bool:
        """Free and not renewing, so that a claim changes nothing about the cover."""
        return self.kind == "free" and not self.renewing

    def last_covered_day(self, sold: NDArray[np.int64]) -> NDArray[np.int64]:
        return sold + self.days if self.days is not None else add_months(sold, self.months or 0)

    def end_age(self, usage_per_day: float) -> float:
        """The age in days at which the cover ends for a customer with this rate of use."""
        if self.usage_limit is None or usage_per_day * self.length_days <= self.usage_limit:
            return self.length_days
        return self.usage_limit / usage_per_day


class WarrantyChange(Strict):
    """Terms for units sold from a day on. What it does not name stays as it was."""

    sold_from: Day
    warranty: Warranty | None = None
    parts: dict[Name, Warranty | None] = Field(
        default_factory=dict, max_length=1000, description="Parts' own terms; null ends them."
    )

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if self.warranty is None and not self.parts:
            raise BadInputError("warranty", "is required; give the new terms, or new terms for `parts`")
        return self
