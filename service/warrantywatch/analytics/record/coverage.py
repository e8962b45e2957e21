"""Which units and claims are inside the warranty."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools, Floats, Ints, by_day, filled
from warrantywatch.analytics.facts import Claims, Units
from warrantywatch.domain.periods import LATEST, to_day
from warrantywatch.domain.products import ProductDefinition, Warranty


def terms_by_sale(
    definition: ProductDefinition, sold: Ints, part: str | None = None
) -> Iterator[tuple[Bools, Warranty]]:
    """Each set of terms, with the sale days that it applies to."""
    starts = definition.term_starts()
    era = np.searchsorted([to_day(start) for start in starts], sold, side="right")
    for index, day in enumerate([starts[0] - timedelta(days=1) if starts else LATEST, *starts]):
        yield era == index, definition.terms(day, part)


def last_covered_days(definition: ProductDefinition, sold: Ints, part: str | None = None) -> Ints:
    def of_each(days: Ints) -> Ints:
        last = np.empty_like(days)
        for rows, terms in terms_by_sale(definition, days, part):
            last[rows] = terms.last_covered_day(days[rows])
        return last

    return by_day(of_each, sold)


def units_in_warranty(definition: ProductDefinition, units: Units, days: Ints) -> Floats:
    """Units in service at the end of each day whose first warranty has not run out by the calendar."""
    gone = np.maximum(np.minimum(last_covered_days(definition, units.sold) + 1, units.left), units.sold)

    def passed(events: Ints) -> Floats:
        return np.bincount(np.searchsorted(days, events), units.count, len(days) + 1)[:-1].cumsum()

    return np.maximum(passed(units.sold) - passed(gone), 0)


def goodwill(definition: ProductDefinition, claims: Claims, sale_estimated: Bools) -> Bools:
    """Claims that are known to lie beyond the warranty's length or its usage limit."""
    outside = np.zeros(len(claims), dtype=bool)
    dated = (claims.sold != UNKNOWN) & ~sale_estimated
    sold = filled(claims.sold, claims.claimed)
    own_terms = list(definition.parts_with_own_terms())
    if not own_terms and not any(
        terms.renewing or terms.usage_limit is not None for _, terms in terms_by_sale(definition, sold[:0])
    ):
        outside = claims.claimed > last_covered_days(definition, sold)
        return np.asarray(outside & dated & ~claims.rejected)
    scope = claims.part.coded_as(own_terms)
    for code in np.unique(scope).tolist():
        for rows, terms in terms_by_sale(definition, sold, None if code == UNKNOWN else own_terms[code]):
            chosen = np.flatnonzero(rows & (scope == code))
            if terms.renewing:
                outside[chosen] = _beyond_renewed(terms, claims.take(chosen), dated[chosen])
                continue
            outside[chosen] = dated[chosen] & (claims.claimed[chosen] > terms.last_covered_day(sold[chosen]))
            if terms.usage_limit is not None:
                outside[chosen] |= claims.usage[chosen] > terms.usage_limit
    return outside & ~claims.rejected


def _beyond_renewed(terms: Warranty, claims: Claims, dated: Bools) -> Bools:
    """Each covered failure starts the warranty anew. A claim with no serial gets the benefit of doubt."""
    outside = np.zeros(len(claims), dtype=bool)
    first_end, renewed_end = (terms.last_covered_day(days).tolist() for days in (claims.sold, claims.claimed))
    limit = terms.usage_limit or np.inf
    cover: dict[tuple[int, int], tuple[int, float]] = {}
    traced = np.flatnonzero(dated & (claims.serial.codes != UNKNOWN))
    for row in traced[np.argsort(claims.claimed[traced], kind="stable")].tolist():
        unit = (claims.serial.codes[row], claims.sold[row])
        last_day, last_usage = cover.get(unit, (first_end[row], limit))
        outside[row] = claims.claimed[row] > last_day or claims.usage[row] > last_usage
        if claims.quantity[row] and not outside[row]:
            cover[unit] = (renewed_end[row], claims.usage[row] + limit)
    return outside
