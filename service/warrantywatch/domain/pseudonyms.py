"""Recognises erased values by their keyed digests, and gives the pseudonyms that stand in for them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from itertools import compress

import numpy as np

SERIAL_FIELD = "serial"
# The fields besides the serial that can be erased as if they were attributes.
LABEL_FIELDS = ("batch", "provider", "part", "cause")
PSEUDONYM = re.compile(r"erased-[a-p]{20}", re.IGNORECASE)

# A shorter value would be found by chance in dates, amounts and other words.
_SHORTEST_WORD, _SHORTEST_NUMBER = 4, 6
_LETTERS = str.maketrans("0123456789abcdef", "abcdefghijklmnop")  # No number can be found in a pseudonym.
_ONE_FOR_ONE = str.maketrans("İςΣ", "iσσ")
_WORD_END = re.compile(r"(?<=.)(?![^\W_])", re.DOTALL)
_PART_END = re.compile(rf"{_WORD_END.pattern}|(?<=\d)(?=\D)|(?<=\D)(?=\d)", re.DOTALL)
_ANY_END = re.compile(r"(?<=.)", re.DOTALL)
_DIGIT = re.compile(r"\d")
_DIGEST_BYTES = 16
_CHARACTERS_AT_ONCE = 500_000  # The search takes some 40 bytes for each.


def lowered(text: str) -> str:
    """In lower case, with each character in its place."""
    return text.lower() if text.isascii() else text.translate(_ONE_FOR_ONE).lower()


def _spelling(field: str, value: str) -> str:
    plain = lowered(" ".join(value.split()))
    return plain.lstrip("0") or plain if field == SERIAL_FIELD else plain


def keyed_digest(key: bytes, text: str) -> str:
    return blake2b(text.encode(errors="replace"), key=key, digest_size=_DIGEST_BYTES).hexdigest()


def _pseudonym(digest: str) -> str:
    return f"erased-{digest[:20].translate(_LETTERS)}"


def sought_text(field: str, value: str) -> str | None:
    """What is looked for outside the value's own field; None if it is too short to tell from other text."""
    for text in (_spelling(field, value), lowered(value)):
        if len(text) >= (_SHORTEST_WORD if any(map(str.isalpha, text)) else _SHORTEST_NUMBER):
            return text
    return None


@dataclass(frozen=True)
class ErasedValue:
    field: str  # `serial`, or an attribute's name in lower case.
    key: bytes
    digest: str  # Of the field and the value, in any case or padding.
    mention_digest: str | None  # Of the sought text.
    mention_length: int

    @classmethod
    def of(cls, key: bytes, field: str, value: str) -> "ErasedValue":
        sought = sought_text(field, value)
        digest = keyed_digest(key, f"{field}\n{_spelling(field, value)}")
        return cls(field, key, digest, sought and keyed_digest(key, sought), len(sought or ""))

    @property
    def pseudonym(self) -> str:
        return _pseudonym(self.digest)

    def is_value(self, text: str) -> bool:
        """Whether its own field, holding this text, holds the value or the pseudonym."""
        spelling = _spelling(self.field, text)
        return spelling == self.pseudonym or self.digest == keyed_digest(
            self.key, f"{self.field}\n{spelling}"
        )

    def in_own_field(self, text: str) -> str:
        """The pseudonym of a spelling. Serials keep their padding and case, and so match as they did."""
        if PSEUDONYM.search(text):
            return text
        if self.field != SERIAL_FIELD:
            return self.pseudonym
        zeros = text[: len(text) - len(text.lstrip("0"))] if text.strip("0") else ""
        return zeros + (self.pseudonym if text == text.upper() else self.pseudonym.upper())

    def _spans(self, text: str, ends: re.Pattern[str]) -> list[tuple[int, int]]:
        spans: list[tuple[int, int]] = []
        for start, end, part in _candidates(text, [self.mention_length] if self.mention_digest else [], ends):
            if keyed_digest(self.key, part) == self.mention_digest and not (spans and start < spans[-1][1]):
                spans.append((start, end))
        return spans

    def is_mentioned(self, text: str) -> bool:
        return bool(self._spans(text, _WORD_END))

    def in_text(self, text: str) -> str:
        for start, end in reversed(self._spans(text, _WORD_END)):
            text = text[:start] + self.pseudonym + text[end:]
        return text

    def in_id(self, text: str) -> str:
        """Each spelling has a pseudonym of its own, so that two ids never become one."""
        for start, end in reversed(self._spans(text, _PART_END)):
            own = _pseudonym(keyed_digest(self.key, f"id\n{text[start:end]}"))
            text = text[:start] + own + text[end:]
        return text


def _can_start(text: str, start: int, end: int) -> bool:
    """At a word's start or behind its zeros; a value with a digit also behind a prefix, as in `CSN1234`."""
    if start == 0 or not text[start - 1].isalnum() or not text[start].isalnum():
        return True
    while start and text[start - 1] == "0":
        start -= 1
    if start == 0 or not text[start - 1].isalnum():
        return True
    return bool(_DIGIT.search(text, start, end)) and not (text[start - 1].isdigit() and text[start].isdigit())


def _candidates(text: str, lengths: Sequence[int], ends: re.Pattern[str]) -> Iterator[tuple[int, int, str]]:
    """The stretches of these lengths that could be a value."""
    if not lengths or len(text) < lengths[0]:
        return
    plain = PSEUDONYM.sub(lambda found: "\0" * len(found[0]), lowered(text))
    for found in ends.finditer(plain, lengths[0]):
        end = found.end()
        for length in lengths:
            if length <= end and (ends is _ANY_END or _can_start(plain, end - length, end)):
                yield end - length, end, plain[end - length : end]


def _all_candidates(texts: Sequence[str], lengths: Sequence[int]) -> Iterator[tuple[list[str], list[int]]]:
    """For each length, stretches that could be a value, and the positions of the texts that they are in.

    They include all that `_candidates` finds up to a `_PART_END` in a text which holds no pseudonym.
    """
    plain = lowered("\n".join(texts))
    # Character i is at i + 1 in the arrays. One beyond ASCII may be a digit or a break between words.
    codes = np.frombuffer(f"\n{plain}\n".encode("utf-32-le", "surrogatepass"), np.uint32)
    digit, foreign = (codes >= ord("0")) & (codes <= ord("9")), codes > 127
    word = digit | ((codes >= ord("a")) & (codes <= ord("z")))
    ends = ~word[1:] | (digit[1:] != digit[:-1]) | foreign[:-1]
    before_zeros = np.maximum.accumulate(np.where(codes != ord("0"), np.arange(len(codes)), 0))
    digits_so_far = np.cumsum(digit | foreign)
    owner = np.repeat(np.arange(len(texts)), np.fromiter(map(len, texts), np.intp) + 1)
    for length in lengths:
        start = np.flatnonzero(ends[length:])
        start = start[owner[start] == owner[start + length]]
        behind = before_zeros[start]
        has_digit = digits_so_far[start + length] > digits_so_far[behind]
        in_number = digit[behind] & digit[behind + 1]
        start = start[~word[behind] | ~word[start + 1] | (has_digit & ~in_number)]
        yield [plain[at : at + length] for at in start.tolist()], owner[start].tolist()


class ErasedValues:
    """All that has been erased, in order. A look-up costs the same for one value as for thousands."""

    def __init__(self, values: Sequence[ErasedValue] = ()) -> None:
        self.values = values
        self.fields = {value.field for value in values}
        self._keys = {value.key for value in values}
        self._lengths = sorted({value.mention_length for value in values if value.mention_digest})
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, value in enumerate(values):
            for mark in filter(None, (value.digest, value.mention_digest, value.pseudonym)):
                self._positions[mark].append(position)

    def __bool__(self) -> bool:
        return bool(self.values)

    def _known(self, texts: Sequence[str]) -> set[int]:
        marks = (keyed_digest(key, text) for text in texts for key in self._keys)
        return {position for mark in marks for position in self._positions.get(mark, ())}

    def held_by(self, field: str, text: str) -> set[int]:
        """The positions of the values that a field holds as a whole, or by their pseudonym."""
        if field not in self.fields:
            return set()
        spelling = _spelling(field, text)
        named = self._positions.get(spelling, ()) if PSEUDONYM.fullmatch(spelling) else ()
        return {*named, *self._known([f"{field}\n{spelling}"])}

    def mentioned_in(self, text: str, *, binary: bool = False) -> set[int]:
        """The positions of the values that a text or an id may mention. Binary input has no words."""
        found = _candidates(text, self._lengths, _ANY_END if binary else _PART_END)
        return self._known([part for _, _, part in found])

    def suspects(self, texts: Collection[str], field: str) -> set[str]:
        """Of a field's many texts, all those in which `held_by` or `mentioned_in` may find anything."""
        if not self.values or not texts:
            return set()
        own, found = list(texts), set[str]()
        if "ed-" in "\n".join(own).lower():
            found.update(filter(PSEUDONYM.search, own))
        if field in self.fields:
            spellings = [f"{field}\n{_spelling(field, text)}" for text in own]
            found.update(compress(own, map(self._listed(spellings).__contains__, spellings)))
        at_once = max(1, _CHARACTERS_AT_ONCE // (max(map(len, own)) + 1))
        for some in (own[start : start + at_once] for start in range(0, len(own), at_once)):
            for parts, owners in _all_candidates(some, self._lengths):
                if listed := self._listed(set(parts)):
                    found.update(some[at] for at in compress(owners, map(listed.__contains__, parts)))
        return found

    def _listed(self, texts: Collection[str]) -> set[str]:
        """Those whose `keyed_digest` is on the list."""
        found = set()
        for key in self._keys:
            keyed = blake2b(key=key, digest_size=_DIGEST_BYTES)
            for text in texts:
                state = keyed.copy()
                state.update(text.encode(errors="replace"))
                if state.hexdigest() in self._positions:
                    found.add(text)
        return found

    def in_id(self, text: str) -> str:
        done = -1
        while later := [position for position in self.mentioned_in(text) if position > done]:
            done = min(later)
            text = self.values[done].in_id(text)
        return text

    def in_text(self, text: str) -> str:
        for position in sorted(self.mentioned_in(text)):
            text = self.values[position].in_text(text)
        return text

    def in_field(self, field: str, text: str) -> str:
        """What is stored where an event gives this text for a field or an attribute."""
        if held := self.held_by(field, text):
            return self.values[min(held)].in_own_field(text)
        for position in sorted(self.mentioned_in(text)):
            if self.values[position].field != field:
                text = self.values[position].in_text(text)
        return text
