"""Settles for most of a table's serials, at little cost, whether they have a sale."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from warrantywatch.domain.pseudonyms import SERIAL_FIELD, ErasedValues
from warrantywatch.domain.spelling import folded_serial
from warrantywatch.store import sold_serials
from warrantywatch.store.database import Database

# To look for a serial's other spellings reads all the product's sales. To keep them costs as much as this
# many such searches.
_SEARCHES = 2


def _hashes(serials: Iterable[str]) -> NDArray[np.int64]:
    return np.fromiter(map(hash, map(folded_serial, serials)), np.int64)


class SoldSerials:
    def __init__(self, database: Database, erased: ErasedValues) -> None:
        self._database, self._erased = database, erased
        self._searches: Counter[str] = Counter()
        self._folded: dict[str, NDArray[np.int64]] = {}  # By product, in order.

    def sorted_out(self, product: str, serials: set[str]) -> tuple[Collection[str], Collection[str]]:
        """Those that were sold just so, and those that may have been in another spelling or as erased."""
        erased = self._erased.suspects(serials, SERIAL_FIELD)
        with self._database.read() as connection:
            sold = sold_serials.among(connection, product, sorted(serials - erased))
            strays = list(serials - erased - sold)
            self._searches[product] += bool(strays)
            if self._searches[product] <= _SEARCHES:
                return sold, erased.union(strays)
            if product not in self._folded:
                slices = map(_hashes, sold_serials.all_of(connection, product))
                self._folded[product] = np.sort(np.concatenate([_hashes([]), *slices]))
        known, own = self._folded[product], _hashes(strays)
        alike = np.searchsorted(known, own, side="right") > np.searchsorted(known, own)
        return sold, erased.union(compress(strays, alike))
