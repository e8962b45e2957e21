"""Settles for most of a table's serials, at little cost, whether they have a sale."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import compress
from operator import not_

import numpy as np
from numpy.typing import NDArray

from warrantywatch.domain.pseudonyms import SERIAL_FIELD, ErasedValues
from warrantywatch.domain.spelling import folded_serial
from warrantywatch.store import sold_serials
from warrantywatch.store.database import Database

_SEARCHES = 1  # A search for other spellings reads all the product's sales, so after this many they are kept.

_Hashes = NDArray[np.int64]


def _hashes(serials: Iterable[str]) -> _Hashes:
    return np.fromiter(map(hash, serials), np.int64)


def _among(known: _Hashes, serials: Iterable[str]) -> list[bool]:
    own = _hashes(serials)
    return list((known.take(np.searchsorted(known, own), mode="clip") == own).tolist())


class SoldSerials:
    def __init__(self, database: Database, erased: ErasedValues) -> None:
        self._database, self._erased = database, erased
        self._searches: Counter[str] = Counter()
        self._kept: dict[str, tuple[_Hashes, _Hashes]] = {}  # By product: those in force, and all folded.

    def sorted_out(self, product: str, serials: set[str]) -> tuple[Collection[str], Collection[str]]:
        """Those that were sold just so, and those that may have been in another spelling or as erased."""
        erased = self._erased.suspects(serials, SERIAL_FIELD)
        own = serials - erased if erased else serials
        if self._searches[product] < _SEARCHES:
            with self._database.read() as connection:
                sold = sold_serials.among(connection, product, sorted(own))
            self._searches[product] += len(sold) < len(own)
            return sold, serials - sold
        if product not in self._kept:
            self._kept[product] = self._read(product)
        exact, folded = self._kept[product]
        strays = list(compress(own, map(not_, _among(exact, own))))
        maybe = compress(strays, _among(folded, map(folded_serial, strays)))
        return own.difference(strays), erased.union(maybe)

    def _read(self, product: str) -> tuple[_Hashes, _Hashes]:
        exact, folded = [_hashes(["\0"])], [_hashes(["\0"])]  # No serial, so that neither is empty.
        with self._database.read() as connection:
            for serials, sold in sold_serials.all_of(connection, product):
                exact.append(_hashes(compress(serials, sold)))
                folded.append(_hashes(map(folded_serial, serials)))
        return np.sort(np.concatenate(exact)), np.sort(np.concatenate(folded))
