"""The one write path: events, their history, dead letters and change marks, in one transaction."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

import prometheus_client

from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import EVENT_TYPES, EventType
from warrantywatch.domain.pseudonyms import ErasedValues
from warrantywatch.ingest import gaps, rows
from warrantywatch.ingest.erased import emptied, holds_erased, scrubbed, scrubbed_gaps
from warrantywatch.ingest.held_writes import NotCoveredError, refusals
from warrantywatch.ingest.incoming import Incoming, Origin, Original, Receipt, Rejection
from warrantywatch.ingest.notices import notices
from warrantywatch.ingest.versions import Outcome, store_versions
from warrantywatch.store import dead_letters, erasures, imports, products, removed_products, visible
from warrantywatch.store.bulk import Row
from warrantywatch.store.changes import Changes
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.events import INSTANTS, PRODUCT
from warrantywatch.store.senders import Sender

_AT_ONCE = 5000  # A large request is stored in slices of one transaction, which bounds its memory.


@dataclass
class _Batch:
    """Validated input. Positions are indexes into `items`."""

    items: Sequence[Incoming]
    valid: list[tuple[int, EventType, Row]] = field(default_factory=list)
    problems: dict[int, BadInputError] = field(default_factory=dict)


@dataclass
class _Written:
    problems: dict[int, BadInputError]
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    created: set[str] = field(default_factory=set)
    successors: dict[str, str] = field(default_factory=dict)  # By a product's former name.
    tally: Counter[tuple[str, str]] = field(default_factory=Counter)  # By type and result.


def _validate(items: Sequence[Incoming]) -> _Batch:
    batch = _Batch(items)
    for position, item in enumerate(items):
        if item.problem is not None:
            batch.problems[position] = item.problem
            continue
        try:
            batch.valid.append((position, *rows.to_row(item.data)))
        except BadInputError as problem:
            problem.__context__ = None  # It would keep the frames of the failed validation alive.
            batch.problems[position] = problem.with_traceback(None)
    return batch


def _text_field(data: Any, name: str) -> str | None:
    value = data.get(name) if isinstance(data, dict) else None
    return value.strip() if isinstance(value, str) else None


def _without_erased(batch: _Batch, erased: ErasedValues) -> _Batch:
    items = [
        replace(item, gaps=scrubbed_gaps(erased, item.gaps)) if item.gaps else item for item in batch.items
    ]
    valid = [(position, kind, scrubbed(erased, kind, row)) for position, kind, row in batch.valid]
    return _Batch(items, valid, batch.problems)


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


def _permitted(connection: Connection, batch: _Batch, written: _Written) -> list[tuple[int, EventType, Row]]:
    """The valid events that the sender may write. The others join the problems."""
    if visible.sight() is None:
        return batch.valid
    by_kind: dict[EventType, dict[int, Row]] = defaultdict(dict)
    for position, kind, row in batch.valid:
        name = written.successors.get(row[PRODUCT], row[PRODUCT])
        if name and not visible.has(name):
            written.problems[position] = NotCoveredError(
                "product", f"{row[PRODUCT]!r} is not covered by your access; ask for it to be added"
            )
        else:
            by_kind[kind][position] = row
    for kind in sorted(by_kind):
        written.problems |= refusals(connection, kind, by_kind[kind], batch.items)
    return [each for each in batch.valid if each[0] not in written.problems]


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

    def write(self, items: Sequence[Incoming], origin: Origin, dry_run: bool = False) -> Receipt:
        """Answers after the commit. A dry run gives the same receipt and stores nothing."""
        return self.write_together([items], origin, dry_run)[0]

    def write_together(
        self, requests: Sequence[Sequence[Incoming]], origin: Origin, dry_run: bool = False
    ) -> list[Receipt]:
        """Stores several requests under one commit, with a receipt for each."""
        batch = _validate([item for request in requests for item in request])
        now = self.clock()
        written = self._database.transact(
            lambda connection: self._store(connection, batch, origin, now), commit=not dry_run
        )
        if not dry_run:
            for (kind, result), count in written.tally.items():
                self._events.labels(origin.channel, kind, result).inc(count)
        return _receipts(requests, batch, written, now)

    def _store(self, connection: Connection, batch: _Batch, origin: Origin, now: datetime) -> _Written:
        if erased := erasures.erased_values(self._database, connection):
            batch, origin = _without_erased(batch, erased), replace(origin, name=erased.in_text(origin.name))
        written = _Written(dict(batch.problems))
        zones = self._lock_products(connection, batch, written, now)
        if origin.import_id:
            imports.hold(connection, origin.import_id)
        sender = Sender(connection, origin.import_id, origin.amends)
        positions: dict[EventType, list[int]] = defaultdict(list)
        versions: dict[EventType, list[Row]] = defaultdict(list)
        for position, kind, row in _permitted(connection, batch, written):
            if written.successors and row[PRODUCT] in written.successors:
                row = (*row[:PRODUCT], written.successors[row[PRODUCT]], *row[PRODUCT + 1 :])
            try:
                if row[PRODUCT] not in zones:
                    raise BadInputError(
                        "product",
                        f"{row[PRODUCT]!r} is unknown, and events create no more than {self._max_products} "
                        "products; define it with PUT /v1/products/{product}, "
                        "or raise WARRANTYWATCH_MAX_PRODUCTS",
                    )
                dated = rows.in_zone(kind, row, zones[row[PRODUCT]]) if row[INSTANTS] else row
                if kind == "claim":
                    rows.check_report_date(dated)
            except BadInputError as problem:
                written.problems[position] = problem
            else:
                positions[kind].append(position)
                versions[kind].append(dated)
        changes: Counter[str] = Counter()
        records = Changes()
        source = f"{origin.channel}:{origin.name}" if origin.name else origin.channel
        source = source[:200].replace("\x00", "").encode(errors="replace").decode()
        for kind in sorted(versions):
            left_open = [batch.items[position].gaps for position in positions[kind]]
            versions[kind] = gaps.filled(connection, kind, versions[kind], left_open)
            if erased and any(left_open):  # New text may have joined a stored pseudonym.
                versions[kind] = [scrubbed(erased, kind, row) for row in versions[kind]]
            outcomes: list[Outcome] = []
            for start in range(0, len(versions[kind]), _AT_ONCE):
                some, changed = store_versions(
                    connection, kind, versions[kind][start : start + _AT_ONCE], now, source, sender, records
                )
                outcomes += some
                changes.update(changed)
            written.outcomes.update(zip(positions[kind], outcomes, strict=True))
            duplicates = outcomes.count(Outcome.DUPLICATE)
            written.tally.update(
                {(kind, "duplicate"): duplicates, (kind, "accepted"): len(outcomes) - duplicates}
            )
        products.note_events(connection, changes, now, records)
        if written.problems:
            self._keep_rejected(connection, batch, written, origin, now, sender, erased)
        return written

    def _lock_products(
        self, connection: Connection, batch: _Batch, written: _Written, now: datetime
    ) -> dict[str, str]:
        """The time zone of each product that exists or may be created."""
        wanted = {row[PRODUCT] for _, _, row in batch.valid} - {""}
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
        batch: _Batch,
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


def _receipts(
    requests: Sequence[Sequence[Incoming]], batch: _Batch, written: _Written, now: datetime
) -> list[Receipt]:
    receipts = []
    start = first_valid = 0
    for request in requests:
        span = range(start, start + len(request))
        valid = batch.valid[
            first_valid : first_valid + len(request) - sum(map(batch.problems.__contains__, span))
        ]
        outcomes = list(map(written.outcomes.get, span))
        duplicates, rejected = outcomes.count(Outcome.DUPLICATE), outcomes.count(None)
        rejections = [
            Rejection(
                index=item.index,
                row=item.row,
                field=_printable(problem.field),
                message=_printable(problem.message) or "",
            )
            for position, item in (zip(span, request, strict=True) if rejected else ())
            if (problem := written.problems.get(position))
        ]
        stored = [(kind, row) for position, kind, row in valid if position not in written.problems]
        receipts.append(
            Receipt(
                accepted=len(request) - duplicates - rejected,
                duplicates=duplicates,
                rejected=rejections,
                warnings=notices(stored, written.created, outcomes, now.date(), written.successors),
            )
        )
        start, first_valid = span.stop, first_valid + len(valid)
    return receipts


def _printable(text: str | None) -> str | None:
    return text and text.encode(errors="backslashreplace").decode()
