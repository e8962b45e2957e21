"""Names in a file that differ only in case or padding."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from warrantywatch.domain.spelling import folded, sole_spellings
from warrantywatch.ingest.files.entry_batches import EntryBatch
from warrantywatch.ingest.files.table_survey import ColumnProfile
from warrantywatch.ingest.mapping.binding import Binding
from warrantywatch.tables.read import listed

_LABELS = ("part", "batch", "provider", "cause", "severity")


def about_spellings(binding: Binding, survey: ColumnProfile) -> Iterator[str]:
    for name in (name for name in _LABELS if name in binding.fields):
        alike = defaultdict(list)
        for value in survey.values[binding.fields[name][0]]:
            alike[folded(value)].append(value)
        if spellings := next((each for each in alike.values() if len(each) > 1), None):
            yield (
                f"Column {binding.header_of(name)!r}: names that differ only in case or padding, as "
                f"{listed(spellings[:5])} do, count as one; they are stored as sent."
            )


class ProductSpellings:
    """Keeps a row from founding a product that exists in another case or padding."""

    def __init__(self, products: Collection[str], told: str | None) -> None:
        self._exact = {*products, *filter(None, [told])}
        self._taken = set(map(folded, self._exact))
        self._spellings = sole_spellings(self._exact)
        self._changed: dict[str, str] = {}

    def apply(self, batch: EntryBatch) -> None:
        for name in batch.products():
            if name in self._exact:
                continue
            if folded(name) in self._spellings:
                self._changed[name] = self._spellings[folded(name)]
                continue
            self._exact.add(name)
            if folded(name) not in self._taken:
                self._spellings[folded(name)] = name
        if self._changed:
            batch.rename_products(self._changed)

    def warnings(self) -> Iterator[str]:
        for theirs, ours in list(self._changed.items())[:10]:
            yield f"The product {theirs!r} is taken as {ours!r}, as they differ only in case or padding."
