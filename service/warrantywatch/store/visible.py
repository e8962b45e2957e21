"""Which products the present caller may see. The store's look-ups treat all others as absent.

It is a context variable, so it follows a request into its threads and tasks. The scheduler, the consumer and
the commands never set it, and see everything.
"""

import json
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import ColumnElement

from warrantywatch.domain.errors import ForbiddenError
from warrantywatch.domain.holding import Holding


@dataclass(frozen=True)
class Sight:
    holding: Holding
    products: frozenset[str]  # What the holding reached when the request began.
    narrower: tuple[Holding, ...] = ()  # Those within it under which the same person may have imported.


_SIGHT = ContextVar[Sight | None]("sight", default=None)


def sight() -> Sight | None:
    """None where all products may be seen."""
    return _SIGHT.get()


@contextmanager
def within(wanted: Sight | None) -> Iterator[None]:
    token = _SIGHT.set(wanted)
    try:
        yield
    finally:
        _SIGHT.reset(token)


def everything() -> AbstractContextManager[None]:
    """For work that must come out the same for every caller. Check what it gives before showing it."""
    return within(None)


def has(product: str | None) -> bool:
    own = sight()
    return own is None or product in own.products


def has_family(family: str | None) -> bool:
    own = sight()
    return own is None or family in own.holding.families


def rows(product: ColumnElement[Any]) -> list[ColumnElement[bool]]:
    """The conditions on a column that names a product."""
    own = sight()
    return [] if own is None else [product.in_(sorted(own.products))]


def require(product: str) -> None:
    """For a name that is to be written to. It says the same whether such a product exists or not."""
    if not has(product):
        raise ForbiddenError(
            f"your access does not cover a product named {product!r}; ask for it to be added"
        )


def as_text(holding: Holding | None) -> str | None:
    """As a column holds it. Equal holdings have equal texts."""
    return None if holding is None else json.dumps(asdict(holding))


def from_text(text: str | None) -> Holding | None:
    return None if text is None else Holding.of(**json.loads(text))
