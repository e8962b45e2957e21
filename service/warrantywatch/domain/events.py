"""The events that ERP and service systems send."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, Literal, Self, TypeAlias, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    StringConstraints,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import core_schema

from warrantywatch.domain.base import MAX_NAME_LENGTH, Name, Text
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.money import MAX_AMOUNT, Currency, Money
from warrantywatch.domain.periods import EARLIEST, LATEST

EventType = Literal["sale", "claim", "retirement", "usage"]
ClaimStatus = Literal["open", "approved", "paid", "rejected"]
FailureClass = Literal[
    "primary",
    "undetermined",
    "pending",
    "secondary",
    "misuse",
    "maintenance_error",
    "systematic",
    "wear",
    "no_fault_found",
]
EVENT_TYPES: tuple[EventType, ...] = get_args(EventType)

MAX_QUANTITY = 10**9
COST_ROUNDING = Decimal("0.02")  # Three amounts rounded to cents may miss their rounded total by this much.
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d($|[Tt ])")


@lru_cache(maxsize=16_384)
def parse_moment(text: str) -> date:
    """A date, or an aware datetime whose date depends on the product's time zone."""
    text = text.strip()
    try:
        if not _ISO_DAY.match(text):
            raise ValueError
        moment = datetime.fromisoformat(text.upper())
    except ValueError:
        raise ValueError(
            f"{text!r:.60} is not a date; write it as 2025-03-04 or as an ISO timestamp"
        ) from None
    if not EARLIEST <= moment.date() <= LATEST:
        raise ValueError(f"{moment.date()} is outside {EARLIEST} to {LATEST}; check the year")
    return moment.astimezone(UTC) if moment.tzinfo else moment.date()


def _keyword(value: object) -> object:
    return value.strip().lower().replace(" ", "_").replace("-", "_") if isinstance(value, str) else value


def _moment_schema(*_: object) -> core_schema.CoreSchema:
    text = core_schema.custom_error_schema(
        core_schema.str_schema(strict=True, max_length=64),
        "date_text",
        custom_error_message="a date must be text such as 2025-03-04",
    )
    return core_schema.no_info_after_validator_function(
        parse_moment, text, serialization=core_schema.simple_ser_schema("any")
    )


Moment = Annotated[
    date,
    GetPydanticSchema(_moment_schema),
    WithJsonSchema(
        {"type": "string", "description": "An ISO date or timestamp.", "examples": ["2025-03-04"]}
    ),
]
Label = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=MAX_NAME_LENGTH, pattern=r"^[^\x00]*$")
]
Amount = Annotated[Money, Field(ge=-MAX_AMOUNT, le=MAX_AMOUNT)]
Meter = Annotated[float, Field(ge=0, le=1e15)]


class BaseEvent(BaseModel):
    """Fields that are not listed are kept as attributes."""

    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True, allow_inf_nan=False)

    id: Name
    product: Name | None = Field(None, description="Required, unless the event is voided.")
    source: Label | None = Field(None, description="The sending system; part of the record's identity.")
    revision: int | None = Field(None, ge=0, lt=2**63, description="The highest revision wins.")
    voided: bool | None = Field(None, description="Withdraws the record; needs only `type` and `id`.")
    quantity: int | None = Field(None, ge=1, le=MAX_QUANTITY, description="1 when absent.")
    serial: Label | None = None
    attributes: dict[str, Any] | None = None

    def _check(self) -> None:
        """Raises if the fields of an event that is not voided do not fit together."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.voided:
            if self.product is None:
                raise BadInputError("product", "is required; add it")
            self._check()
        return self


class Sale(BaseEvent):
    type: Literal["sale"]
    quantity: int | None = Field(
        None, ge=-MAX_QUANTITY, le=MAX_QUANTITY, description="1 when absent; negative for a return."
    )
    sold_on: Moment | None = Field(
        None, description="Required, unless `shipped_on` or `produced_on` is given."
    )
    shipped_on: Moment | None = None
    produced_on: Moment | None = None
    batch: Label | None = None
    price: Amount | None = None

    def _check(self) -> None:
        if not (self.sold_on or self.shipped_on or self.produced_on):
            raise BadInputError("sold_on", "is required; give it, or else `shipped_on` or `produced_on`")
        if self.quantity == 0:
            raise BadInputError(
                "quantity", "is 0; give the units sold, or `voided: true` to withdraw the sale"
            )


class Claim(BaseEvent):
    type: Literal["claim"]
    claimed_on: Moment | None = Field(None, description="Required.")
    reported_on: Moment | None = Field(None, description="`claimed_on` when absent.")
    sold_on: Moment | None = None
    produced_on: Moment | None = None
    restored_on: Moment | None = None
    batch: Label | None = None
    part: Label | None = None
    cause: Label | None = None
    provider: Label | None = None
    parts_cost: Amount | None = None
    labour_cost: Amount | None = None
    other_cost: Amount | None = None
    cost: Amount | None = Field(None, description="A total with no breakdown.")
    currency: Currency | None = None
    status: Annotated[ClaimStatus, BeforeValidator(_keyword)] | None = Field(
        None, description="`approved` when absent."
    )
    usage: Meter | None = None
    failure_class: Annotated[FailureClass, BeforeValidator(_keyword)] | None = None
    severity: Label | None = None
    repair_hours: float | None = Field(None, ge=0, le=1e6)
    description: Text | None = None
    sale_id: Label | None = Field(None, description="The `id` of its sale, for a claim with no serial.")

    def _check(self) -> None:
        if self.claimed_on is None:
            raise BadInputError("claimed_on", "is required; add the day of the failure or repair")
        if self.cost is None or self.status == "rejected":
            return
        parts = [part for part in (self.parts_cost, self.labour_cost, self.other_cost) if part]
        if parts and abs(sum(parts) - self.cost) > COST_ROUNDING:
            raise BadInputError(
                "cost",
                f"is {self.cost}, but parts, labour and other add up to {sum(parts)}; "
                "send the total or the whole breakdown",
            )


class Retirement(BaseEvent):
    type: Literal["retirement"]
    retired_on: Moment | None = Field(None, description="Required.")
    sold_on: Moment | None = Field(None, description="Required where there is no `serial`.")

    def _check(self) -> None:
        if self.retired_on is None:
            raise BadInputError("retired_on", "is required; add the unit's last day in service")
        if not (self.serial or self.sold_on):
            raise BadInputError("serial", "a retirement needs `serial` or `sold_on` to find its unit")


class UsageReading(BaseEvent):
    type: Literal["usage"]
    read_on: Moment | None = Field(None, description="Required, as are `serial` and `usage`.")
    usage: Meter | None = Field(None, description="The meter's total, in the product's usage unit.")

    def _check(self) -> None:
        for name, value in (
            ("serial", self.serial or None),
            ("read_on", self.read_on),
            ("usage", self.usage),
        ):
            if value is None:
                raise BadInputError(name, "is required; a reading needs `serial`, `read_on` and `usage`")


Event: TypeAlias = Sale | Claim | Retirement | UsageReading
EVENT_MODELS: dict[EventType, type[Event]] = {
    "sale": Sale,
    "claim": Claim,
    "retirement": Retirement,
    "usage": UsageReading,
}
