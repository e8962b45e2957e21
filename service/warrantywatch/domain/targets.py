"""Contractual reliability targets."""

from pydantic import Field

from warrantywatch.domain.base import Name, Strict


class ReliabilityTarget(Strict):
    mtbf: float = Field(gt=0)
    part: Name | None = None
