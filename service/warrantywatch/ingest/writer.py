"""The one write path: events, their history, dead letters and change marks, in one transaction."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import chain, compress, repeat
from typing import Any

import prometheus_client

from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import EVENT_TYPES, EventType
from warrantywatch.domain.pseudonyms import ErasedValues
from warrantywatch.ingest import gaps, rows
from warrantywatch.ingest.erased import all_scrubbed, emptied, holds_erased, scrubbed_gaps
from warrantywatch.ingest.held_writes import NotCoveredError, refusals
from warrantywatch.ingest.incoming import Incoming, Origin, Original, Receipt, Rejection
from warrantywatch.ingest.notices import notices
from warrantywatch.ingest.validation import ValidatedInput, Versions, validated
from warrantywatch.ingest.versions import Outcome, store_versions
from warrantywatch.store import dead_letters, erasures, imports, products, removed_products, visible
from warrantywatch.store.bulk import Row
from warrantywatch.store.changes import Changes
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.events import INSTANTS, PRODUCT
from warrantywatch.store.senders import Sender

_AT_ONCE = 5000  # A large request is stored in slices of one transaction, which bounds its memory.


@dataclass
class _Written:
    problems: dict[int, BadInputError]
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    created: set[str] = field(default_factory=set)
    successors: dict[str, str] = field(default_factory=dict)  # By a product's former name.
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)  # By type and result.


def _text_field(data: Any, name: str) -> str | None:
    value = data.get(name) if isinstance(data, dict) else None
    return value.strip() if isinstance(value, str) else None


def _without_erased(batch: ValidatedInput, erased: ErasedValues) -> ValidatedInput:
    left_open = {position: scrubbed_gaps(erased, own) for position, own in batch.gaps.items()}
    valid = {
        kind: dict(zip(own, all_scrubbed(erased, kind, list(own.values())), strict=True))
        for kind, own in batch.valid.items()
    }
    return replace(batch, valid=valid, gaps=left_open)


def _letter(
    item: Incoming, problem: BadInputError, origin: Origin, erased: ErasedValues
) -> dead_letters.NewLetter:
    original = item.original or Original(json.dumps(item.data, default=str).encode())
    letter = dead_letters.NewLetter(
        channel=origin.channel,
        origin=", ".join(filter(None, (origin.name, item.place or f"index {item.index}"))),
        product=_text_field(item.data, "product"),
        type=_text_field(item.data, "type"),
        field=problem.field,
        message=problem.message,
        payload=original.payload,
        decoder=original.decoder,
        context=original.context,
    )
    return emptied(erased, letter) if erased and holds_erased(erased, letter) else letter


def _permitted(connection: Connection, batch: ValidatedInput, written: _Written) -> Versions:
    """The valid events that the sender may write. The others join the problems."""
    if visible.sight() is None:
        return batch.valid
    for kind, own in sorted(batch.valid.items()):
        covered = {}
        for position, row in own.items():
            name = written.successors.get(row[PRODUCT], row[PRODUCT])
            if name and not visible.has(name):
                written.problems[position] = NotCoveredError(
                    "product", f"{row[PRODUCT]!r} is not covered by your access; ask for it to be added"
                )
            else:
                covered[position] = row
        written.problems |= refusals(connection, kind, covered, batch.gaps)
    return {
        kind: {position: row for position, row in own.items() if position not in written.problems}
        for kind, own in batch.valid.items()
    }


def _is_kept(item: Incoming, problem: BadInputError) -> bool:
    """A held sender leaves no dead letter with another's product."""
    product = _text_field(item.data, "product")
    return not isinstance(problem, NotCoveredError) and (not product or visible.has(product))


class Ingestor:
    def __init__(
        self,
        database: Database,
        clock: Callable[[], datetime],
        registry: prometheus_client.CollectorRegistry,
        max_products: int,
    ) -> None:
        self._database = database
        self.clock = clock
        self._max_products = max_products
        self._events = prometheus_client.Counter(
            "warranty_events",
            "Events that this process took in.",
            ("channel", "type", "result"),
            registry=registry,
        )

    def write(
        self,
        items: Sequence[Incoming],
        origin: Origin,
        dry_run: bool = False,
        *,
        checked: Versions | None = None,
    ) -> Receipt:
        """Answers after the commit. A dry run gives the same receipt and stores nothing.

        Of the items that `column_rows` has `checked`, only those that are rejected after all are looked at.
        """
        return self._write(validated(items, checked), [len(items)], origin, dry_run)[0]

    def write_together(
        self, requests: Sequence[Sequence[Incoming]], origin: Origin, dry_run: bool = False
    ) -> list[Receipt]:
        """Stores several requests under one commit, with a receipt for each."""
        batch = validated(requests[0] if len(requests) == 1 else list(chain.from_iterable(requests)))
        return self._write(batch, list(map(len, requests)), origin, dry_run)

    def _write(self, batch: ValidatedInput, sizes: list[int], origin: Origin, dry_run: bool) -> list[Receipt]:
        now = self.clock()
        written = self._database.transact(
            lambda connection: self._store(connection, batch, origin, now), commit=not dry_run
        )
        if not dry_run:
            for (kind, result), count in written.tally.items():
                self._events.labels(origin.channel, kind, result).inc(count)
        return _receipts(sizes, batch, written, now)

    def _store(
        self, connection: Connection, batch: ValidatedInput, origin: Origin, now: datetime
    ) -> _Written:
        if erased := erasures.erased_values(self._database, connection):
            batch, origin = _without_erased(batch, erased), replace(origin, name=erased.in_text(origin.name))
        written = _Written(dict(batch.problems))
        zones = self._lock_products(connection, batch, written, now)
        if origin.import_id:
            imports.hold(connection, origin.import_id)
        sender = Sender(connection, origin.import_id, origin.amends)
        permitted = _permitted(connection, batch, written)
        placed = {kind: self._placed(kind, own, zones, written) for kind, own in permitted.items()}
        changes: Counter[str] = Counter()
        records = Changes()
        source = f"{origin.channel}:{origin.name}" if origin.name else origin.channel
        source = source[:200].replace("\x00", "").encode(errors="replace").decode()
        for kind in sorted(filter(placed.get, placed)):
            versions = list(placed[kind].values())
            if not batch.gaps.keys().isdisjoint(placed[kind]):
                versions = gaps.filled(connection, kind, versions, list(map(batch.gaps.get, placed[kind])))
                if erased:  # New text may have joined a stored pseudonym.
                    versions = all_scrubbed(erased, kind, versions)
            outcomes: list[Outcome] = []
            for start in range(0, len(versions), _AT_ONCE):
                some, changed = store_versions(
                    connection, kind, versions[start : start + _AT_ONCE], now, source, sender, records
                )
                outcomes += some
                changes.update(changed)
            written.outcomes.update(zip(placed[kind], outcomes, strict=True))
            duplicates = outcomes.count(Outcome.DUPLICATE)
            written.tally.update(
                {(kind, "duplicate"): duplicates, (kind, "accepted"): len(outcomes) - duplicates}
            )
        products.note_events(connection, changes, now, records)
        if written.problems:
            self._keep_rejected(connection, batch, written, origin, now, sender, erased)
        return written

    def _placed(
        self, kind: EventType, valid: dict[int, Row], zones: dict[str, str], written: _Written
    ) -> dict[int, Row]:
        """The versions in their products' present names and time zones. Others join the problems."""
        unsettled = [at for at, row in valid.items() if row[INSTANTS] or row[PRODUCT] not in zones]
        unsettled += rows.maybe_reported_early(valid) if kind == "claim" else ()
        placed = dict(valid) if unsettled else valid
        for position in set(unsettled):
            row = valid[position]
            if row[PRODUCT] in written.successors:
                row = (*row[:PRODUCT], written.successors[row[PRODUCT]], *row[PRODUCT + 1 :])
            try:
                if row[PRODUCT] not in zones:
                    raise BadInputError(
                        "product",
                        f"{row[PRODUCT]!r} is unknown, and events create no more than {self._max_products} "
                        "products; define it with PUT /v1/products/{product}, "
                        "or raise WARRANTYWATCH_MAX_PRODUCTS",
                    )
                placed[position] = rows.in_zone(kind, row, zones[row[PRODUCT]]) if row[INSTANTS] else row
                if kind == "claim":
                    rows.check_report_date(placed[position])
            except BadInputError as problem:
                written.problems[position] = problem
                del placed[position]
        return placed

    def _lock_products(
        self, connection: Connection, batch: ValidatedInput, written: _Written, now: datetime
    ) -> dict[str, str]:
        """The time zone of each product that exists or may be created."""
        wanted = {row[PRODUCT] for own in batch.valid.values() for row in own.values()} - {""}
        zones = products.lock(connection, set(filter(visible.has, wanted)))
        if unknown := wanted - zones.keys():
            written.successors = removed_products.successors(connection, unknown)
            zones |= products.lock(connection, set(filter(visible.has, written.successors.values())))
        if missing := sorted(filter(visible.has, unknown - written.successors.keys())):
            written.created = set(missing[: max(0, self._max_products - products.count(connection))])
        if written.created:
            products.create(connection, written.created, now)
            zones |= products.lock(connection, written.created)
        return zones | {"": "UTC"}  # A void may name no product.

    @staticmethod
    def _keep_rejected(
        connection: Connection,
        batch: ValidatedInput,
        written: _Written,
        origin: Origin,
        now: datetime,
        sender: Sender,
        erased: ErasedValues,
    ) -> None:
        positions = [at for at in sorted(written.problems) if _is_kept(batch.items[at], written.problems[at])]
        named = set()
        for start in range(0, len(positions), _AT_ONCE):
            letters = [
                _letter(batch.items[position], written.problems[position], origin, erased)
                for position in positions[start : start + _AT_ONCE]
            ]
            dead_letters.add(connection, letters, now, sender)
            written.tally.update(
                (letter.type if letter.type in EVENT_TYPES else "unknown", "rejected") for letter in letters
            )
            named |= {letter.product for letter in letters if letter.product and letter.product.isprintable()}
        # A surge of dead letters is a finding, so their products are looked at again.
        for product in sorted(named):
            products.mark_due(connection, product)


def _receipts(sizes: Sequence[int], batch: ValidatedInput, written: _Written, now: datetime) -> list[Receipt]:
    """One for each request, whose items follow one another in the batch."""
    receipts, start = [], 0
    for size in sizes:
        span = range(start, start := start + size)
        outcomes = list(map(written.outcomes.get, span))
        rejected = list(filter(written.problems.__contains__, span)) if written.problems else []
        rejections = [
            Rejection(
                index=batch.items[position].index,
                row=batch.items[position].row,
                field=_printable(written.problems[position].field),
                message=_printable(written.problems[position].message) or "",
            )
            for position in rejected
        ]
        taken = list(compress(span, outcomes)) if rejected else span
        stored = [
            pair
            for kind, own in batch.valid.items()
            for pair in zip(repeat(kind), filter(None, map(own.get, taken)))
        ]
        duplicates = outcomes.count(Outcome.DUPLICATE)
        receipts.append(
            Receipt(
                accepted=size - duplicates - len(rejected),
                duplicates=duplicates,
                rejected=rejections,
                warnings=notices(stored, written.created, outcomes, now.date(), written.successors),
            )
        )
    return receipts


def _printable(text: str | None) -> str | None:
    return text and text.encode(errors="backslashreplace").decode()
