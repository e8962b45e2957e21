"""Exact money: decimals at the edges, whole millionths of a currency unit in storage and sums."""

import re
from collections.abc import Sequence
from decimal import ROUND_HALF_EVEN, Decimal
from typing import Annotated, cast

import numpy as np
from pydantic import Field, PlainSerializer, StringConstraints, WithJsonSchema

from warrantywatch.domain.columnwise import shapes_of

MICROS = 1_000_000
MAX_AMOUNT = 10**12
_PLAIN = re.compile(r"-?[0-9]{1,9}(\.[0-9]{1,6})?")

# A float's shortest form gives back every decimal of up to 15 digits, so the JSON number is the exact one.
Money = Annotated[
    Decimal,
    Field(allow_inf_nan=False),
    PlainSerializer(float, return_type=float, when_used="json"),
    WithJsonSchema({"type": "number"}),
]
Currency = Annotated[
    str, StringConstraints(strip_whitespace=True, to_upper=True, pattern=r"^\s*[A-Za-z]{3}\s*$")
]


def to_micros(amount: Decimal) -> int:
    return int((amount * MICROS).to_integral_value(ROUND_HALF_EVEN))


def plain_micros(amounts: Sequence[object]) -> list[int | None] | None:
    """`to_micros` of many JSON values at once. None unless each is null, or plainly a number that is exact.

    A float holds every amount of up to 15 digits so closely that its millionths round to the true ones.
    """
    types = set(map(type, amounts))
    given = [amount for amount in amounts if amount is not None] if type(None) in types else amounts
    if types - {type(None)} == {str}:
        if not (shapes := shapes_of(given)) or not all(map(_PLAIN.fullmatch, set(shapes))):
            return None
    elif not types <= {int, float, type(None)}:
        return None
    try:
        values = np.fromiter(map(float, cast(Sequence[float], given)), np.float64, len(given))
    except OverflowError:
        return None
    if not (abs(values) < 1e9).all() or ((micros := np.rint(values * MICROS)) / MICROS != values).any():
        return None
    found: list[int | None] = micros.astype(np.int64).tolist()
    each = iter(found)
    return found if given is amounts else [None if amount is None else next(each) for amount in amounts]


def from_micros(micros: int) -> Decimal:
    return Decimal(micros) / MICROS
