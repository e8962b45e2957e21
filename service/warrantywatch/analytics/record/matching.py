"""Joins a product's records into facts. The order of their arrival cannot matter."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from warrantywatch.analytics.arrays import (
    NEVER,
    UNKNOWN,
    Bools,
    Ints,
    Labels,
    by_day,
    chosen_rows,
    compact,
    constant,
    filled,
    is_constant,
    sort_order,
)
from warrantywatch.analytics.facts import Claims, Facts, Readings, Units
from warrantywatch.analytics.record import coverage
from warrantywatch.analytics.record.exits import Departures, depart
from warrantywatch.analytics.record.records import ExitRows, Records, SaleRows, claim_order
from warrantywatch.analytics.record.sales_lag import Placement, Shipping, Undated, place
from warrantywatch.analytics.record.spellings import tidied_claims, with_shared_spellings
from warrantywatch.domain.periods import period_of
from warrantywatch.domain.products import ProductDefinition

_MAX_MICROS = 2**62


@dataclass(frozen=True, eq=False)
class Service:
    """When a product's units entered and left service, with all that this rests on."""

    groups: SaleRows
    settings: tuple[int, int | None]  # The day, and the usual delay from shipping.
    columns: list[Any]  # Of the exits, and of the sales whose serials they name.
    left: Ints  # For each of those sales, the day that its last unit left, else NEVER.
    oddities: Mapping[str, int]
    placement: Placement
    units: Units

    def arrays(self) -> list[Any]:
        return [*self.units.arrays(), self.left, *self.columns[:-1]]


def _known(sales: SaleRows, as_of: int) -> SaleRows:
    return sales.take(chosen_rows((sales.known_from <= as_of) & (sales.count > 0)))


def _by_serial(sales: SaleRows) -> SaleRows:
    codes = sales.serial.codes
    if (codes[1:] > codes[:-1]).all():
        return sales
    return sales.take(sort_order([codes, *sales.order_keys(), sales.count]))


def _sale_of(tracked: SaleRows, serial: Labels, day: Ints) -> Ints:
    """For each serial, the row of its latest sale by that day, else of its first sale, else UNKNOWN."""
    codes = tracked.serial.codes
    if not len(codes) or not len(day):
        return constant(UNKNOWN, len(day))
    first = np.full(max(int(codes[-1]), int(serial.codes.max())) + 2, UNKNOWN)
    again = codes[1:] == codes[:-1]
    if not again.any():
        first[codes] = np.arange(len(codes))
        return first[serial.codes]
    starts = np.flatnonzero(np.append(True, ~again))
    first[codes[starts]] = starts
    sale = first[serial.codes]
    rows = np.flatnonzero(np.append(again, [False, False])[sale])
    wanted = serial.codes[rows] * NEVER + day[rows]
    latest = np.searchsorted(codes * NEVER + tracked.known_from, wanted, side="right") - 1
    sale[rows] = np.maximum(latest, sale[rows])
    return sale


def _at(days: Ints, rows: Ints, missing: int = UNKNOWN) -> Ints:
    if not len(days) or (is_constant(days) and days[0] == missing):
        return constant(missing, len(rows))
    found = days[rows]
    found[rows == UNKNOWN] = missing
    return found


def _labels_at(labels: Labels, rows: Ints) -> Labels:
    return Labels(_at(labels.codes, rows), labels.names)


def _service(
    groups: SaleRows, named: SaleRows, exits: ExitRows, as_of: int, delay: int | None, earlier: Service | None
) -> Service:
    """The earlier one itself, if it rests on the same. `named` are the sales whose serial an exit has."""
    # Serials count only by their order, and their codes rise with every new one.
    serials = np.unique(np.append(exits.serial.codes, UNKNOWN))
    named = replace(named, serial=Labels(np.searchsorted(serials, named.serial.codes) - 1))
    exits = replace(exits, serial=Labels(np.searchsorted(serials, exits.serial.codes) - 1))
    columns: list[Any] = [*named.arrays(), *exits.arrays(), exits.batch.names]
    if (
        earlier
        and earlier.groups is groups
        and earlier.settings == (as_of, delay)
        and all(map(np.array_equal, earlier.columns, columns))
    ):
        return earlier
    known = _known(groups.take(sort_order([*groups.order_keys(), groups.count])), as_of)
    gone = depart(known, named, exits)
    placement = _placed(known, gone, as_of, delay)
    # An attribute that no sale carries says nothing about exposure.
    carried = {name: labels for name, labels in placement.units.attributes.items() if labels.names}
    units = replace(placement.units, attributes=carried)
    return Service(groups, (as_of, delay), columns, gone.tracked_left, gone.oddities, placement, units)


def _placed(groups: SaleRows, gone: Departures, as_of: int, usual_delay: int | None) -> Placement:
    rows = np.concatenate([np.arange(len(groups)), gone.group])
    sales = groups.take(rows)
    units = Units.of(
        sales.sold,
        np.concatenate([gone.staying, gone.count]).astype(float),
        left=np.concatenate([np.full(len(groups), NEVER), gone.left]),
        returned=np.concatenate([np.zeros(len(groups), dtype=bool), gone.returned]),
        produced=sales.produced,
        batch=sales.batch,
        attributes=sales.attributes,
    )
    # Units that came back on the day of their sale were never in service.
    real = (units.count > 0) & ~(units.returned & (units.left == sales.known_from))
    dated, left = sales.sold != UNKNOWN, units.left != NEVER
    undated = Undated(sales.shipped, sales.produced, units.count, sales.batch, sales.attributes)
    shipping = Shipping(sales.shipped, sales.sold, units.count).take(real & dated)
    placement = place(
        units.take(real & dated), undated.take(real & ~dated & ~left), shipping, as_of, usual_delay
    )
    chosen = real & ~dated & left
    if not chosen.any():
        return placement
    ended = units.take(chosen)
    sold = _estimated_sale(placement, sales.shipped[chosen], ended.produced, ended.left, usual_delay)
    ended = replace(ended, sold=sold, estimated=np.ones(len(ended), dtype=bool))
    return replace(placement, units=placement.units.joined(ended))


def _estimated_sale(
    placement: Placement, shipped: Ints, produced: Ints, by: Ints, usual_delay: int | None
) -> Ints:
    """The sale day of undated units that were in service on day `by`."""
    sold = placement.sale_day(shipped, produced, by)
    if usual_delay is not None:
        sold = np.where(shipped != UNKNOWN, shipped + usual_delay, sold)
    return np.maximum(np.minimum(sold, by), np.where(shipped != UNKNOWN, shipped, produced))


def _sale_days(
    tracked: SaleRows, sale: Ints, own: Ints, day: Ints, placement: Placement, usual_delay: int | None
) -> tuple[Ints, Bools]:
    """Each event's sale day, from its sale, else its own, else the lag; and whether it is only a guess."""
    sold = _at(tracked.sold, sale)
    if not (is_constant(own) and own[0] == UNKNOWN and sold.flags.writeable):
        sold = np.where(sold == UNKNOWN, own, sold)
    guessed = (sold == UNKNOWN) & (sale != UNKNOWN)
    if guessed.any():
        shipped, produced = tracked.shipped[sale[guessed]], tracked.produced[sale[guessed]]
        sold[guessed] = _estimated_sale(placement, shipped, produced, day[guessed], usual_delay)
    if usual_delay is not None:
        guessed &= _at(tracked.shipped, sale) == UNKNOWN
    return sold, guessed


def _converted(claims: Claims, currency: Labels, definition: ProductDefinition) -> Claims:
    """Each claim is converted on its own, to a millionth, so that sums do not depend on their grouping."""
    if set(currency.names) <= {definition.currency}:
        return replace(claims, held_out=constant(False, len(claims)))
    micros, held_out = claims.micros.copy(), np.zeros(len(claims), dtype=bool)
    for code, name in enumerate(currency.names):
        if name == definition.currency:
            continue
        rows = np.flatnonzero((currency.codes == code) & (micros != 0))
        rate = definition.exchange_rates.get(name)
        amounts = [round(Decimal(amount) * rate) if rate else _MAX_MICROS for amount in micros[rows].tolist()]
        held_out[rows] = [abs(amount) >= _MAX_MICROS for amount in amounts]
        micros[rows] = [0 if abs(amount) >= _MAX_MICROS else amount for amount in amounts]
    return replace(claims, micros=micros, held_out=held_out, priced=claims.priced & ~held_out)


def facts_at(records: Records, definition: ProductDefinition, as_of: int) -> Facts:
    return match(records, definition, as_of)[0]


def match(
    records: Records, definition: ProductDefinition, as_of: int, earlier: Service | None = None
) -> tuple[Facts, Service]:
    """The facts, and the part of the work that need not be done again while only claims change."""
    delay = definition.sales_delay_days
    tracked = _known(_by_serial(records.tracked), as_of)
    exits = records.exits.take(chosen_rows(records.exits.day <= as_of))
    named = np.flatnonzero(np.isin(tracked.serial.codes, exits.serial.codes) if len(exits) else ())
    service = _service(records.groups, tracked.take(named), exits, as_of, delay, earlier)
    placement, left = service.placement, constant(NEVER, len(tracked))
    if len(named):
        left = left.copy()
        left[named] = service.left

    claims = _converted(records.claims.with_aliases(definition), records.currency, definition)
    if (claims.reported < claims.claimed).any():
        claims = replace(claims, reported=np.maximum(claims.reported, claims.claimed))
    claims = claims.take(claim_order(claims))
    claims = claims.take(slice(int(np.searchsorted(claims.reported, as_of, side="right"))))
    sale = _sale_of(tracked, claims.serial, claims.claimed)
    own_sale_day = claims.sold
    if own_sale_day.max(initial=as_of) > as_of:
        own_sale_day = np.where(claims.sold <= as_of, claims.sold, UNKNOWN)
    sold, guessed = _sale_days(tracked, sale, own_sale_day, claims.claimed, placement, delay)
    matched = sale != UNKNOWN
    if not matched.all():
        with_sales = period_of(np.unique(placement.units.sold), definition.period)
        matched |= by_day(lambda days: np.isin(period_of(days, definition.period), with_sales), sold)
    claims = replace(
        claims,
        sold=sold,
        matched=compact(matched),
        left=_at(left, sale, NEVER),
        produced=filled(claims.produced, _at(tracked.produced, sale)),
        batch=claims.batch.otherwise(_labels_at(tracked.batch, sale)),
        attributes={
            name: own.otherwise(_labels_at(tracked.attributes[name], sale))
            for name, own in claims.attributes.items()
        },
    )
    claims = tidied_claims(claims, definition)
    claims = replace(claims, goodwill=coverage.goodwill(definition, claims, guessed))

    meters = records.readings.take(chosen_rows(records.readings.read <= as_of))
    meters = meters.take(np.lexsort((meters.usage, meters.serial.codes, meters.read)))
    sale = _sale_of(tracked, meters.serial, meters.read)
    oddities = {**service.oddities, "unmatched_readings": int((sale == UNKNOWN).sum())}
    meters, sale = meters.take(sale != UNKNOWN), sale[sale != UNKNOWN]
    sold, _ = _sale_days(tracked, sale, np.full(len(sale), UNKNOWN), meters.read, placement, delay)
    readings = Readings(
        meters.read,
        meters.usage,
        meters.serial,
        sold,
        left[sale],
        tracked.batch[sale],
        tracked.produced[sale],
    )
    facts = Facts(definition, as_of, service.units, claims, readings, placement.awaiting_sale, oddities)
    return with_shared_spellings(facts), service
