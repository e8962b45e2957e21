"""What the early warning works out from the units alone, which a new claim does not change."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")


class UnitMemo:
    """Holds for one definition, one day and one set of units. Nobody may change what it gives."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return sum(len(value) if isinstance(value, UnitMemo) else 1 for value in list(self._known.values()))

    def __call__(self, key: Hashable, work: Callable[[], T]) -> T:
        if key not in self._known:
            self._known[key] = work()
        value: T = self._known[key]
        return value
