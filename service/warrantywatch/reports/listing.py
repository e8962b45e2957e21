"""A list that may be too long to hold, as batches of columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, TypeVar

import orjson
from pydantic import BaseModel

from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.periods import to_date
from warrantywatch.tables.spool import Batch, records_of

M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Listing(Generic[M]):
    model: type[M]  # Of a row. The batches have its fields, with values of its types.
    size: int
    batches: Iterator[Batch]  # Each is made when it is asked for, so they can be gone through once.

    def rows(self) -> Iterator[M]:
        return (self.model.model_validate(record) for batch in self.batches for record in records_of(batch))


def dates_of(days: list[int]) -> list[date | None]:
    give_way()
    dates = {day: None if day == UNKNOWN else to_date(day) for day in set(days)}
    return list(map(dates.__getitem__, days))


def objects_of(texts: Iterable[str | None]) -> list[dict[str, Any]]:
    return [orjson.loads(text) if text else {} for text in texts]
