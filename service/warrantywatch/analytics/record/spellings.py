"""One spelling for the labels that differ only in case or padding."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Floats, Ints, Labels
from warrantywatch.analytics.facts import Claims, Facts
from warrantywatch.domain.products import ProductDefinition
from warrantywatch.domain.spelling import folded

# Opens the serial that joins a claim to a sale that it names by id. No event can hold this character.
STAND_IN = "\x00"


def one_spelling(
    labels: Labels, preferred: Collection[str] = (), weights: Ints | Floats | None = None
) -> Labels:
    """Each name in its preferred spelling, else its commonest. Names that fit two preferred ones stay."""
    alike: dict[str, list[str]] = defaultdict(list)
    for name in {*labels.names, *preferred}:
        alike[folded(name)].append(name)
    rivals = [spellings for spellings in alike.values() if len(spellings) > 1]
    if not rivals:
        return labels
    counts = np.bincount(labels.codes + 1, weights, len(labels.names) + 1)[1:]
    uses, wanted = dict(zip(labels.names, counts.tolist(), strict=True)), set(preferred)
    chosen: dict[str, str] = {}
    for spellings in rivals:
        if len(wanted.intersection(spellings)) < 2:
            best = max(spellings, key=lambda name: (name in wanted, uses.get(name, 0), name))
            chosen |= dict.fromkeys(spellings, best)
    renamed = Labels.of(chosen.get(name, name) for name in labels.names)
    return renamed.at(labels.codes)


def stand_ins(serials: Sequence[str]) -> int:
    """How many of these sorted serials are stand-ins. They come first."""
    return bisect_left(serials, chr(ord(STAND_IN) + 1))


def tidied_claims(claims: Claims, definition: ProductDefinition) -> Claims:
    """Matched claims with one spelling of their own labels, and without their stand-in serials."""
    codes, first = claims.serial.codes, stand_ins(claims.serial.names)
    return replace(
        claims,
        serial=Labels(np.where(codes < first, UNKNOWN, codes) if first else codes, claims.serial.names),
        part=one_spelling(claims.part, definition.tree.nodes),
        provider=one_spelling(claims.provider),
        cause=one_spelling(claims.cause),
        severity=one_spelling(claims.severity),
    )


def with_shared_spellings(facts: Facts) -> Facts:
    """The facts with each batch and attribute spelled as most of the units have it."""
    units, claims, readings = facts.units, facts.claims, facts.readings
    batch = one_spelling(units.batch, weights=units.count)
    of_units = {name: one_spelling(labels, weights=units.count) for name, labels in units.attributes.items()}
    of_claims = {
        name: one_spelling(labels, of_units[name].names if name in of_units else ())
        for name, labels in claims.attributes.items()
    }
    as_they_are = batch is units.batch and all(of_units[name] is units.attributes[name] for name in of_units)
    return replace(
        facts,
        units=units if as_they_are else replace(units, batch=batch, attributes=of_units),
        claims=replace(claims, batch=one_spelling(claims.batch, batch.names), attributes=of_claims),
        readings=replace(readings, batch=one_spelling(readings.batch, batch.names)),
    )
