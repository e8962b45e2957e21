"""Parts and their failure modes, as a definition states them."""

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from warrantywatch.domain.base import Name, Strict, Text
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.lives import NO_FLAG, Life, keyword
from warrantywatch.domain.warranty import PlannedAmount, Warranty

MAX_MODES = 20_000

_SCORE_95 = 1.6448536269514722
_SYNONYMS = {
    "minimal_repair": "minimal",
    "repair": "minimal",
    "adjustment": "adjust",
    "replacement": "replace",
    "overhaul": "replace",
    "age": "calendar",
    "both": "joint",
}


def _choice(value: object) -> object:
    word = keyword(value)
    return _SYNONYMS.get(word, word) if isinstance(word, str) else word


Repair = Annotated[
    Literal["minimal", "adjust", "replace", "replace_part", "replace_subsystem", "replace_unit"],
    BeforeValidator(_choice),
]
Driver = Annotated[Literal["calendar", "usage", "joint"], BeforeValidator(_choice)]
Quantity = Annotated[int, Field(ge=1, le=1_000_000), NO_FLAG]


class Costs(Strict):
    """What one claim costs."""

    parts: PlannedAmount = 0
    labour: PlannedAmount = 0
    other: PlannedAmount = 0

    @property
    def total(self) -> float:
        return self.parts + self.labour + self.other


class RepairOption(Strict):
    repair: Repair
    costs: Costs = Costs()


class Uncertainty(Strict):
    """How well a rate is known, as a lognormal factor with mean 1 on the expected claims."""

    error_factor: float | None = Field(None, ge=1, le=100, description="The 95th percentile ÷ the median.")
    cv: float | None = Field(None, ge=0, le=50, description="The standard deviation ÷ the mean.")

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if (self.error_factor is None) == (self.cv is None):
            raise BadInputError("error_factor", "give either `error_factor` or `cv`")
        return self

    @property
    def sigma(self) -> float:
        if self.error_factor is not None:
            return math.log(self.error_factor) / _SCORE_95
        return math.sqrt(math.log1p((self.cv or 0) ** 2))


class FailureMode(Strict):
    part: Name | None = Field(None, description="As claims name it. Required, unless listed under its part.")
    subsystem: Name | None = Field(None, description="What the part belongs to.")
    mode: Name | None = Field(None, description="How it fails, such as `leak`.")
    quantity: Quantity = 1
    driver: Driver = "calendar"
    life: Life
    usage_life: Life | None = Field(None, description="A joint mode's life in usage; `life` is that in days.")
    correlation: float | None = Field(
        None, gt=-1, lt=1, description="Between the normal scores of a joint mode's two lives."
    )
    repair: Repair | None = Field(None, description="The first of `repairs` when absent, else `replace`.")
    costs: Costs | None = None
    repairs: tuple[RepairOption, ...] = Field((), max_length=8, description="Repairs to compare.")
    uncertainty: Uncertainty | None = None
    notes: dict[Name, Text] = Field(default_factory=dict, max_length=100)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.driver == "joint" and self.usage_life is None:
            raise BadInputError("usage_life", "is required; a joint mode has a life in days and one in usage")
        if self.driver != "joint" and (self.usage_life or self.correlation is not None):
            field = "usage_life" if self.usage_life else "correlation"
            raise BadInputError(field, "belongs to a joint life; remove it or set `driver: joint`")
        if self.repairs and self.costs is not None and self.repair is None:
            raise BadInputError("repair", "is required beside `costs` and `repairs`; name the planned repair")
        if (
            self.repairs
            and self.costs is None
            and self.repair not in (None, *(o.repair for o in self.repairs))
        ):
            raise BadInputError("costs", f"is required, as `repairs` does not list {self.repair}; add it")
        return self

    def options(self) -> tuple[RepairOption, ...]:
        """Every repair with its costs, the planned one first."""
        if self.repairs and self.costs is None:
            return tuple(sorted(self.repairs, key=lambda option: option.repair != self.repair))
        planned = RepairOption(repair=self.repair or "replace", costs=self.costs or Costs())
        return (planned, *(option for option in self.repairs if option != planned))

    def planned(self) -> tuple[Repair, float]:
        """The repair that the plan assumes, and what it costs."""
        if self.repairs:
            first = self.options()[0]
            return first.repair, first.costs.total
        return self.repair or "replace", self.costs.total if self.costs else 0.0


class Part(Strict):
    """A part, or a subsystem if it has parts."""

    name: Name
    quantity: Quantity = Field(1, description="In each one of what it belongs to.")
    warranty: Warranty | None = Field(None, description="Terms of its own, which its parts inherit.")
    parts: tuple["Part", ...] = Field((), max_length=MAX_MODES)
    failure_modes: tuple[FailureMode, ...] = Field((), max_length=MAX_MODES)
