"""Corrective-action cases: a problem, its cause, the fix, and how it ended."""

from datetime import date, datetime
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, Field, JsonValue, model_validator

from warrantywatch.domain.base import Name, Strict, Text
from warrantywatch.domain.classifications import ClaimKeys
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.lives import keyword
from warrantywatch.domain.warranty import Day

FixBasis = Literal["produced", "sold", "in_service"]
FixVerdict = Literal["effective", "not_yet_shown", "ineffective", "worse"]
CaseState = Literal["open", "verifying", "closed"]
Resolution = Literal["verified", "unverified", "no_action", "duplicate"]
CaseAction = Literal["opened", "updated", "noted", "closed", "reopened"]

Names = Annotated[tuple[Name, ...], Field(max_length=5000)]


class Affected(Strict):
    """The failures that a fix is meant to stop, and the units that it is compared with."""

    part: Name | None = Field(None, description="A part or subsystem; any when absent.")
    causes: Names = ()
    attributes: dict[Name, Name] = Field(
        default_factory=dict, max_length=10, description="Narrows both sides, before and after."
    )
    batches: Names = Field((), description="This and the next four narrow the units before the fix.")
    sold_from: Day | None = None
    sold_to: Day | None = None
    produced_from: Day | None = None
    produced_to: Day | None = None
    claimed_from: Day | None = Field(None, description="When the problem began; earlier days are left out.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for name in ("sold", "produced"):
            if (getattr(self, f"{name}_from") or date.min) > (getattr(self, f"{name}_to") or date.max):
                raise BadInputError(f"{name}_to", f"is before `{name}_from`; swap them")
        return self


class Fix(Strict):
    """Which units have the fix. Give one of `effective_on`, `batches` and `from_batch`."""

    effective_on: Day | None = None
    applies_to: Annotated[FixBasis, BeforeValidator(keyword)] | None = Field(
        None,
        description="Units produced or sold from that day, or all units in service, as with a software "
        "update. By default `produced` where most sales have a production date, else `sold`.",
    )
    batches: Names = Field((), description="The batches that have the fix.")
    from_batch: Name | None = Field(None, description="This batch and all whose names sort after it.")

    @model_validator(mode="after")
    def _one_boundary(self) -> Self:
        if sum(map(bool, (self.effective_on, self.batches, self.from_batch))) != 1:
            raise BadInputError(
                "effective_on", "give exactly one of `effective_on`, `batches` and `from_batch`"
            )
        if self.applies_to and not self.effective_on:
            raise BadInputError("applies_to", "belongs to `effective_on`; remove it")
        return self


class CaseFields(Strict):
    """What people write into a case."""

    title: Name | None = None
    description: Text | None = None
    owner: Name | None = None
    root_cause: Text | None = None
    action: Text | None = None
    due_on: Day | None = None
    affected: Affected = Affected()
    fix: Fix | None = None
    claims: ClaimKeys = ()


class NewCase(CaseFields):
    """What is left out is filled in from the alert or the claims."""

    product: Name | None = Field(None, description="Required, unless `alert_id` is given.")
    alert_id: Name | None = None
    note: Text = ""


class CaseUpdate(CaseFields):
    """Each field that is given replaces the case's; null clears a text, a date or the fix."""

    note: Text = ""


class Closing(Strict):
    resolution: Annotated[Resolution, BeforeValidator(keyword)] = Field(
        "verified", description="`verified` takes an effective fix; the others take a note."
    )
    note: Text = ""


class Case(CaseFields):
    id: str
    title: Name
    product: str
    alert_id: str | None = None
    state: CaseState = Field(description="`verifying` once it has a fix.")
    resolution: Resolution | None = None
    opened_at: datetime
    opened_by: str
    updated_at: datetime
    closed_at: datetime | None = None


class FieldChange(BaseModel):
    before: JsonValue
    after: JsonValue


class CaseChange(BaseModel):
    """One step of a case's history."""

    at: datetime
    actor: str
    action: CaseAction
    note: str
    changes: dict[str, FieldChange]
    verdict: str | None = Field(None, description="What the data said of the fix when the case was closed.")
