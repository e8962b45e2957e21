"""Takes an erased value out of stored texts and JSON documents, and leaves the rest of them as it is."""

import json
import re
from collections.abc import Collection, Mapping
from urllib.parse import quote, quote_plus

from warrantywatch.domain.base import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from warrantywatch.domain.pseudonyms import LABEL_FIELDS, PSEUDONYM, SERIAL_FIELD, ErasedValue, lowered

_STRING = re.compile(r'("(?:[^"\\]|\\.)*")(\s*:)?')
# What stands under these names is a key by which something else is found.
_KEYS = re.compile(
    r"(.*_)?(id|products?|source|subject|family|successor|timezone|currency|destination|token)"
)
_KEYWORD = re.compile(r"[a-z_]+")
# Only under these names can a single word in lower case be the user's. Elsewhere it is one of ours.
_FREE_TEXTS = ("note", "title", "owner", "summary", "description", "file")
_USERS_WORDS = {SERIAL_FIELD, *LABEL_FIELDS, *_FREE_TEXTS, "serials", "value", "values"}
_FIGURE = re.compile(r"-?\d+(\.\d+)?|\d{4}-\d\d(-\d\d([T ][\d:.+Z-]+)?)?")
# The most that a name, a filter, a note and a text may hold. A document with a longer one cannot be read.
_LENGTH_LIMITS = (MAX_NAME_LENGTH, 500, 2000, MAX_TEXT_LENGTH)
_OF_ANY_LENGTH = ("summary", "message", "paragraphs", "link", "claims")  # The service writes these.


class Redactor:
    def __init__(self, erased: ErasedValue, value: str, longer: Collection[str], ids: Mapping[str, str]):
        """`longer` are others' values that hold this one, and `ids` the records' new ids by their old."""
        self._erased, self._ids = erased, ids
        spared = "|".join(map(re.escape, sorted(longer, key=len, reverse=True)))
        self._spared = re.compile(f"({spared or '(?!)'})", re.IGNORECASE)
        # In a link, a filter or an alert's sentence, the field's name tells even a short value.
        forms = {value, quote(value, safe=""), quote_plus(value)}
        named = rf"""(\b{re.escape(erased.field)}(?:%3A|[ :=]+["']?))({"|".join(map(re.escape, forms))})"""
        self._named = re.compile(rf"{named}(?![\w%+-]|[.,]\d)", re.IGNORECASE)

    def __call__(self, name: str, text: str) -> str:
        """`name` is that of the column, or of the key in a document."""
        if text[:1] in ("{", "[") and _is_json(text):
            return self._document(name, text)
        if _KEYS.fullmatch(name) and name != self._erased.field:
            return text
        if name == self._erased.field and self._erased.is_value(text):
            return self._erased.in_own_field(text)
        if name not in _USERS_WORDS and (_KEYWORD.fullmatch(text) or _FIGURE.fullmatch(text)):
            return text
        pieces = self._spared.split(text)
        pieces[::2] = map(self._sentence, pieces[::2])
        new = "".join(pieces)
        outgrown = name not in _OF_ANY_LENGTH and any(len(text) <= most < len(new) for most in _LENGTH_LIMITS)
        return PSEUDONYM.sub("…", new) if outgrown else new

    def _sentence(self, text: str) -> str:
        named = self._named.sub(lambda found: found[1] + self._erased.in_own_field(found[2]), text)
        return self._erased.in_text(named)

    def _document(self, name: str, text: str) -> str:
        """Rewrites its strings in place, so that numbers keep their digits."""

        def rewritten(found: re.Match[str]) -> str:
            nonlocal name
            old = json.loads(found[1])
            if found[2]:
                name, new = lowered(old), self("", old)
            else:
                new = self._ids.get(old, old) if name in ("id", "sale_id") else self(name, old)
            if new == old:
                return found[0]
            return json.dumps(new, ensure_ascii=found[1].isascii()) + (found[2] or "")

        return _STRING.sub(rewritten, text)


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True
