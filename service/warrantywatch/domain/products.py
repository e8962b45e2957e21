"""A product's definition: its warranty, its plan and how it is monitored."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, field_validator, model_validator

from warrantywatch.domain.base import Strict
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.limits import Limit
from warrantywatch.domain.money import Currency, Money
from warrantywatch.domain.periods import DAYS_PER_YEAR, Period, add_months
from warrantywatch.domain.targets import ReliabilityTarget
from warrantywatch.domain.watch import Watch


class Warranty(Strict):
    months: int | None = Field(None, ge=1, le=600)
    days: int | None = Field(None, ge=1, le=18_263)
    usage_limit: float | None = Field(None, gt=0)
    renewing: bool = False
    kind: Literal["free", "pro_rata", "combined"] = "free"

    @model_validator(mode="after")
    def _one_length(self) -> Self:
        if (self.months is None) == (self.days is None):
            raise BadInputError("months", "give the warranty's length as either `months` or `days`")
        return self

    @property
    def length_days(self) -> float:
        return float(self.days) if self.days is not None else (self.months or 0) * DAYS_PER_YEAR / 12

    def last_covered_day(self, sold: NDArray[np.int64]) -> NDArray[np.int64]:
        return sold + self.days if self.days is not None else add_months(sold, self.months or 0)


class ProductDefinition(Strict):
    warranty: Warranty
    currency: Currency = "EUR"
    period: Period = "week"
    timezone: str = "UTC"
    exchange_rates: dict[Currency, Annotated[Money, Field(gt=Decimal(0), le=Decimal(10**9))]] = Field(
        default_factory=dict, description="What one unit of each other currency is worth in the product's."
    )
    sales_delay_days: int | None = Field(
        None, ge=0, le=3650, description="The usual days from shipping to sale; learned when absent."
    )
    limits: tuple[Limit, ...] = ()
    false_alarms_per_year: float = Field(0.2, ge=0.001, le=12)
    watch: Watch = Watch()
    reliability_targets: tuple[ReliabilityTarget, ...] = ()

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(
                f"{name!r:.60} is no time zone; use an IANA name such as Europe/Prague"
            ) from None
        return name

    @field_validator("limits")
    @classmethod
    def _distinct_names(cls, limits: tuple[Limit, ...]) -> tuple[Limit, ...]:
        if len({limit.name for limit in limits}) < len(limits):
            raise ValueError("two limits share a name; give each its own")
        return limits

    def term_starts(self) -> tuple[date, ...]:
        """The sale dates from which other warranty terms apply, in order."""
        return ()

    def terms(self, sold_on: date, part: str | None = None) -> Warranty:
        """The warranty of a unit sold that day, or of one of its parts."""
        return self.warranty


ASSUMED_DEFINITION = ProductDefinition(warranty=Warranty(months=24))
