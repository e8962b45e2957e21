"""A table's rows as input for the write path, and back from their dead letters."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby, islice
from typing import Any, TypeVar

import orjson

from warrantywatch.domain.errors import BadInputError
from warrantywatch.ingest.files import unit_rows
from warrantywatch.ingest.files.import_options import ImportOptions, import_options
from warrantywatch.ingest.files.row_ids import Occurrences, content_of, digest_of, row_id
from warrantywatch.ingest.incoming import Incoming, Original
from warrantywatch.ingest.mapping.binding import bind, distinct_names
from warrantywatch.ingest.mapping.headers import COSTS
from warrantywatch.ingest.mapping.mappings import Mappings
from warrantywatch.ingest.mapping.row_reader import RowReader, combined
from warrantywatch.tables.cells import Row, text_of
from warrantywatch.tables.columns import DateColumn

T = TypeVar("T")

DECODER = "row"
OWN_ID = "id:"  # Opens a `rejected_key` that is the row's id.
SHORT_DIGEST = 8
_BATCH_ROWS, _BATCH_CELLS = 10_000, 150_000
_REPLAYED_OPTIONS = {
    "mapping", "product", "source", "currency", "column", "attribute", "repeated_ids", "date_order",
    "date_format", "decimal", "status", "period",
}  # fmt: skip


@dataclass(slots=True)
class Entry:
    """One event, with the row that it was read from; or the rows, where they are lines of one claim."""

    index: int
    rows: list[Row]
    event: dict[str, Any]
    problems: list[BadInputError]
    digest: str = ""  # Where the id is ours.
    copy: int = 1


def batch_size(width: int) -> int:
    return max(1, min(_BATCH_ROWS, _BATCH_CELLS // max(width, 1)))


def in_batches(items: Iterable[T], width: int) -> Iterator[list[T]]:
    iterator, size = iter(items), batch_size(width)
    while batch := list(islice(iterator, size)):
        yield batch


def earlier_copies(key: str) -> dict[str, int]:
    """From a `rejected_key`: how many copies of like rows the original file has stored, by short digest."""
    pairs = (word.partition("x") for word in key.split())
    return {digest[1:]: int(count) for digest, _, count in pairs if count.isdecimal() and len(count) < 10}


class EntryReader:
    """`complete` may add to a batch's events before their ids are made."""

    def __init__(
        self, reader: RowReader, *, sum_lines: bool, complete: Callable[[list[Entry]], None] | None = None
    ) -> None:
        self.reader = reader
        self.complete = complete or (lambda batch: None)
        self._sum_lines = sum_lines

    def batches(self, rows: Iterable[Row], first_copy: int = 1) -> Iterator[list[Entry]]:
        entries: Iterable[Entry] = map(self.entry, enumerate(rows))
        if self.reader.binding.kind == "claim":
            entries = _with_their_lines(entries)
        if self._sum_lines:
            entries = (_summed(list(lines)) for _, lines in groupby(entries, self._claim_of))
        seen = Occurrences()
        for batch in in_batches(entries, len(self.reader.binding.names)):
            self.complete(batch)
            unnamed = [entry for entry in batch if "id" not in entry.event]
            digests = list(map(self.digest, unnamed))
            copies = seen.number([int(digest[:15], 16) for digest in digests])
            for entry, digest, copy in zip(unnamed, digests, copies, strict=True):
                self.name(entry, digest, copy + first_copy - 1)
            yield batch

    def digest(self, entry: Entry) -> str:
        return digest_of(self._content(entry))

    def name(self, entry: Entry, digest: str, copy: int) -> None:
        """Gives an entry that has no id ours."""
        entry.digest, entry.copy = digest, copy
        entry.event["id"] = self._id(entry)

    def key_of(self, entry: Entry) -> str:
        column, cells = self.reader.binding.key_column, entry.rows[0].cells
        return "" if column is None else text_of(cells[column])

    def id_under(self, entry: Entry, product: str) -> str:
        """The id that we would have given the entry, were its product called so."""
        digest = digest_of(self._content(entry) | {"product": product})
        return str(entry.event["id"]).replace(entry.digest, digest)

    def entry(self, numbered: tuple[int, Row]) -> Entry:
        index, row = numbered
        event, problems = self.reader.read(row.cells, line=row.follows)
        if event["type"] == "unit" and not problems:
            problems = unit_rows.problems_of(event)
        return Entry(index, [row], event, [BadInputError(None, row.problem)] if row.problem else problems)

    def _claim_of(self, entry: Entry) -> object:
        event = entry.event
        return (event.get("source"), event["id"], event.get("revision")) if "id" in event else entry.index

    def _content(self, entry: Entry) -> dict[str, str]:
        event = unit_rows.sale_of(entry.event) if entry.event["type"] == "unit" else entry.event
        if "sale_id" in event:  # Stored ids were made with this column among the attributes.
            named = {self.reader.binding.header_of("sale_id"): event["sale_id"]}
            event = event | {"attributes": event.get("attributes", {}) | named}
        content = content_of(event)
        if entry.problems:
            content["unread"] = "\x1f".join(map(text_of, entry.rows[0].cells))
        return content

    def _id(self, entry: Entry) -> str:
        key = self.key_of(entry)
        if key.startswith(OWN_ID):
            return key.removeprefix(OWN_ID)
        before = earlier_copies(key).get(entry.digest[:SHORT_DIGEST], 0) if key else 0
        return row_id(entry.event, entry.digest, before + entry.copy)


def _with_their_lines(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Joins each claim with the rows that follow it."""
    lines: list[Entry] = []
    for entry in entries:
        if lines and not entry.rows[0].follows:
            yield _summed(lines)
            lines = []
        lines.append(entry)
    if lines:
        yield _summed(lines)


def _states_their_sum(claim: Entry, lines: Sequence[Entry]) -> bool:
    """Whether a claim's own row names no part, and has the total of the lines below it."""
    if "part" in claim.event or not all(line.rows[0].follows for line in lines):
        return False
    own, *theirs = (sum(Decimal(each.event.get(name, 0)) for name in COSTS) for each in (claim, *lines))
    return own == sum(theirs) and (len(lines) > 1 or "part" in lines[0].event)


def _summed(lines: list[Entry]) -> Entry:
    """Lines of one claim: their costs add up, and for the rest the first value counts."""
    claim = lines[0]
    if len(lines) > 1 and _states_their_sum(claim, lines[1:]):
        claim.event = {name: value for name, value in claim.event.items() if name not in COSTS}
    for line in lines[1:]:
        claim.rows += line.rows
        claim.problems += [
            BadInputError(problem.field, f"{problem.message} (in row {line.rows[0].number})")
            for problem in line.problems
        ]
        if line.rows[0].follows and line.event.get("voided"):  # A cancelled line of a claim that stands.
            continue
        for name, value in line.event.items():
            if name in COSTS and name in claim.event:
                claim.event[name] = combined(name, claim.event[name], value)
            elif claim.event.setdefault(name, value) != value and name in ("currency", "serial", "status"):
                claim.problems.append(BadInputError(name, "differs between the lines of this claim"))
        if line.event.get("voided") != lines[0].event.get("voided") and not line.rows[0].follows:
            claim.problems.append(BadInputError("voided", "differs between the lines of this claim"))
    return claim


def replay_context(options: ImportOptions, reader: RowReader, header: Sequence[str]) -> dict[str, Any]:
    """What it takes to read one of the table's rows again, alone."""
    context = options.model_dump(include=_REPLAYED_OPTIONS, exclude_defaults=True)
    conventions = {
        column.header: column.convention for column in reader.columns.values() if column.convention
    }
    for column in reader.columns.values():
        if isinstance(column, DateColumn) and column.span == "week" and "week" in column.examples:
            conventions.setdefault(column.header, "week")
    return {"type": reader.binding.kind, **context, "header": list(header), "conventions": conventions}


def _exact(number: Decimal) -> orjson.Fragment:
    return orjson.Fragment(str(number))


def as_incoming(entry: Entry, names: Sequence[str], context: Mapping[str, Any]) -> Incoming:
    row = entry.rows[0]
    if len(entry.rows) == 1 and not row.problem:
        payload: Any = dict(zip(names, row.cells, strict=True))
    else:
        payload = [line.cells for line in entry.rows]
        if damage := next((line.problem for line in entry.rows if line.problem), None):
            context = {**context, "damage": damage}
    if len(entry.rows) > 1 and (follows := [at for at, line in enumerate(entry.rows) if line.follows]):
        context = {**context, "follows": follows}
    if entry.copy > 1:
        context = {**context, "copy": entry.copy}
    # Copied, since orjson's bytes keep their whole buffer: kilobytes for each row.
    original = Original(bytes(memoryview(orjson.dumps(payload, default=_exact))), DECODER, context)
    problem = entry.problems[0] if entry.problems else None
    return Incoming(entry.index, entry.event, problem, original, f"row {row.number}", row.number)


def by_event(entry: Entry, item: Incoming) -> list[Incoming]:
    """A unit's row as its several events; any other as it is."""
    if entry.event["type"] != "unit" or item.problem:
        return [item]
    return [replace(item, data=event) for event in unit_rows.events_of(entry.event, named=not entry.digest)]


def decode_original(original: Original, mappings: Mappings, mapping: str | None = None) -> list[Incoming]:
    """A rejected row, read again by its mapping as that is now, or by another."""
    context = {**original.context, "mapping": mapping} if mapping else original.context
    try:
        if "damage" in context:
            raise BadInputError(None, context["damage"])
        options = import_options({name: context.get(name) for name in ("type", *_REPLAYED_OPTIONS)})
        kind, rules = options.rules(mappings)
        header, names = context["header"], distinct_names(context["header"])
        reader = RowReader(bind(header, kind, rules, guess=True), rules, context["conventions"])
        lines = enumerate(_cells(original.payload, names))
        rows = [Row(0, cells, follows=at in context.get("follows", ())) for at, cells in lines]
    except BadInputError as problem:
        return [Incoming(0, None, problem, original)]
    batches = EntryReader(reader, sum_lines=len(rows) > 1).batches(rows, context.get("copy", 1))
    return [
        item
        for batch in batches
        for entry in batch
        for item in by_event(
            entry, Incoming(entry.index, entry.event, next(iter(entry.problems), None), original)
        )
        if kind != "unit" or item.problem or "voided" not in item.data or "voided" in entry.event
    ]


def _cells(payload: bytes, names: Sequence[str]) -> list[list[Any]]:
    stored = json.loads(payload, parse_float=Decimal, parse_int=Decimal)
    return stored if isinstance(stored, list) else [[stored.get(name, "") for name in names]]
