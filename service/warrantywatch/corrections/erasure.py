"""Erases a serial, or an attribute's value, from all that is stored. A pseudonym keeps the figures whole."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from warrantywatch.answers.figures import counted
from warrantywatch.corrections.documents import Redactor
from warrantywatch.domain.base import Name, Strict
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.events import EVENT_TYPES, EventType
from warrantywatch.domain.pseudonyms import (
    LABEL_FIELDS,
    PSEUDONYM,
    SERIAL_FIELD,
    ErasedValue,
    ErasedValues,
    lowered,
    sought_text,
)
from warrantywatch.ingest.erased import carries, emptied, holds_erased, longer_values, scrubbed
from warrantywatch.monitor.cache import cache_of
from warrantywatch.store import (
    audit,
    backup,
    changes,
    claim_text,
    erasures,
    outbox,
    product_rows,
    products,
    rollup,
    sweep,
)
from warrantywatch.store.bulk import Row
from warrantywatch.store.database import Connection, Database
from warrantywatch.store.events import FIELDS, ID, PRODUCT, TABLES, Identity

_FIXED_FIELDS = {"type", *(name for names in FIELDS.values() for name in names)} - {
    SERIAL_FIELD,
    *LABEL_FIELDS,
}
_TOO_SHORT = (
    "The value is too short to tell from other text, so it is erased only from its own field, "
    "and not from ids or others' texts."
)
_NOT_COMPACTED = (
    "The database file could not be written anew, so it may still hold the value in unused space. "
    "Free some disk, or wait for a backup or export to end, and erase the value again."
)


class ErasureRequest(Strict):
    """Either `serial`, or `attribute` and `value`."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    serial: Name | None = Field(None, description="In any case, and with any leading zeros.")
    attribute: Name | None = Field(None, description=f"Its name; or one of {', '.join(LABEL_FIELDS)}.")
    value: Name | None = Field(None, description="The attribute's whole value, in any case.")

    @model_validator(mode="after")
    def _one_value(self) -> Self:
        if self.serial and (self.attribute or self.value):
            raise BadInputError("serial", "cannot go with `attribute` or `value`; erase one at a time")
        if not self.serial and not (self.attribute and self.value):
            missing = "value" if self.attribute else "attribute" if self.value else "serial"
            raise BadInputError(missing, "is required; give `serial`, or both `attribute` and `value`")
        if self.field_name in _FIXED_FIELDS:
            cure = f"name an attribute, or one of {', '.join(LABEL_FIELDS)}"
            raise BadInputError("attribute", f"{self.field_name} is a field that cannot be erased; {cure}")
        if PSEUDONYM.search(self.text):
            raise BadInputError("serial" if self.serial else "value", "is a pseudonym, and so already erased")
        return self

    @property
    def field_name(self) -> str:
        return lowered(self.attribute or SERIAL_FIELD)

    @property
    def text(self) -> str:
        return self.serial or self.value or ""


class Erasure(BaseModel):
    """What an erasure changed. It does not repeat the value."""

    dry_run: bool
    field: str = Field(description="`serial`, or the attribute's name.")
    events: int = Field(description="Records that carry the value. They lose their free text too.")
    mentions: int = Field(description="Other records that name it in an id or a text.")
    changed: dict[str, int] = Field(description="By table: the events, letters or other texts rewritten.")
    products: list[str]
    remaining: list[str] = Field(
        description="Columns where it stays, as part of another value or of a product's or source's name."
    )
    warnings: list[str]
    summary: str


@dataclass
class _Events:
    """Rewrites the stored versions, and keeps what the other tables need to follow them."""

    connection: Connection
    value: ErasedValue
    changed: Counter[str] = field(default_factory=Counter)
    products: set[str] = field(default_factory=set)
    longer: set[str] = field(default_factory=set)
    new_ids: dict[EventType, dict[Identity, str]] = field(default_factory=dict)
    carriers: dict[EventType, set[Identity]] = field(default_factory=dict)

    def rewrite(self, clue: str) -> None:
        erased = ErasedValues([self.value])
        for kind in EVENT_TYPES:
            self.new_ids[kind], self.carriers[kind] = {}, set()
            for old in sweep.winning_versions(self.connection, kind, clue):
                if self._note(TABLES[kind].name, kind, old, new := scrubbed(erased, kind, old)):
                    self._replace(kind, old, new)
        for row_id, kind, old in sweep.past_versions(self.connection, clue):
            if self._note("event_versions", kind, old, new := scrubbed(erased, kind, old)):
                sweep.replace_past(self.connection, row_id, kind, new)
        sweep.drop_empty_sums(self.connection)
        sweep.follow_claims(self.connection, self.new_ids["claim"], self.carriers["claim"])

    def _note(self, table: str, kind: EventType, old: Row, new: Row) -> bool:
        self.longer |= longer_values(self.value, kind, old)
        if new != old:
            self.changed[table] += 1
            self.products.add(old[PRODUCT])
        return new != old

    def _replace(self, kind: EventType, old: Row, new: Row) -> None:
        sweep.replace_winner(self.connection, kind, old, new)
        if kind == "sale":
            rollup.adjust(self.connection, [new], [old])
        if new[ID] != old[ID]:
            self.new_ids[kind][old[:PRODUCT]] = new[ID]
        if carries(self.value, kind, old):
            self.carriers[kind].add(old[:PRODUCT])


def erase(
    database: Database, request: ErasureRequest, now: datetime, actor: str, dry_run: bool = False
) -> Erasure:
    """All or nothing, and for good. The value is also taken out of every event that brings it later."""

    def work(connection: Connection) -> Erasure:
        erasures.lock(connection)
        product_rows.pause_writers(connection)
        value = erasures.enter(database, connection, request.field_name, request.text, now, actor)
        done = _erase(connection, value, request.text, dry_run)
        counts = done.model_dump(include={"field", "events", "mentions", "changed"})
        audit.record(connection, now, actor, "erasure.run", after=counts)
        return done

    erasure = database.transact(work, commit=not dry_run)
    if not dry_run:
        cache_of(database).clear()
    if not dry_run and not sweep.compact(database):
        erasure.warnings.append(_NOT_COMPACTED)
    if copies := backup.kept_aside(database):
        erasure.warnings.append(f"It may stay in what a restore set aside; delete {', '.join(copies)}.")
    erasure.summary = " ".join([erasure.summary, *erasure.warnings])
    return erasure


def _erase(connection: Connection, value: ErasedValue, text: str, dry_run: bool) -> Erasure:
    erased, clue = ErasedValues([value]), sweep.clue_of(lowered(text).lstrip("0"))
    changes.clear(connection)  # It lists ids and replaced sales.
    events = _Events(connection, value)
    events.rewrite(clue)
    letters = sweep.empty_letters(
        connection, lambda letter: emptied(erased, letter) if holds_erased(erased, letter) else None
    )
    ids = {old: new for of_kind in events.new_ids.values() for (_, old), new in of_kind.items()}
    reports = outbox.withdraw_reports(
        connection
    )  # Their attachments are packed, so no search finds the value.
    texts, named = sweep.rewrite(connection, clue, Redactor(value, text, events.longer, ids))
    texts += Counter(outbox=reports)
    touched = sorted((events.products | named).intersection(products.names(connection)))
    for product in touched:
        products.mark_changed(connection, product)
    if not dry_run:
        claim_text.rebuild(connection)

    is_sought = sought_text(value.field, text) is not None
    remaining = sweep.columns_holding(connection, clue, value.is_mentioned) if is_sought else []
    warnings = [] if is_sought else [_TOO_SHORT]
    if remaining:
        warnings.append(f"It stays as part of another value or name in {', '.join(remaining)}.")
    carriers, past = sum(map(len, events.carriers.values())), events.changed["event_versions"]
    mentions = events.changed.total() - past - carriers
    places = {
        "event": carriers,
        "other event": mentions,
        "earlier version": past,
        "dead letter": letters,
        "other text": texts.total(),
    }
    return Erasure(
        dry_run=dry_run,
        field=value.field,
        events=carriers,
        mentions=mentions,
        changed=events.changed + texts + Counter(dead_letters=letters),
        products=touched,
        remaining=remaining,
        warnings=warnings,
        summary=_summary(value.field, [counted(count, noun) for noun, count in places.items() if count]),
    )


def _summary(name: str, places: list[str]) -> str:
    later = "It is taken out of all events that bring it later. This cannot be undone."
    if not places:
        return f"Nothing that is stored holds this {name}; check its spelling. {later}"
    return (
        f"Erases this {name} from {', '.join(places)}. "
        f"The events that carry it lose their free text, and the figures stand. {later}"
    )
