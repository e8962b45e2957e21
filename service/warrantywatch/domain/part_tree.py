"""One tree from a definition's nested parts and its flat list of failure modes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.failure_modes import MAX_MODES, FailureMode, Part
from warrantywatch.domain.warranty import Warranty

MAX_DEPTH = 12
_MAX_QUANTITY = 10**9


class PartNode(NamedTuple):
    name: str
    parent: str | None
    quantity: int  # In one unit of the product.
    warranty: Warranty | None = None  # Its own terms, before any change.


class PlacedMode(NamedTuple):
    mode: FailureMode
    field: str  # Where the definition states it.
    part: str
    quantity: int  # In one unit of the product.


@dataclass(frozen=True, eq=False)
class PartTree:
    nodes: dict[str, PartNode]  # A parent comes before its parts.
    modes: tuple[PlacedMode, ...]

    def lineage(self, part: str | None) -> Iterator[str]:
        """The part, then each subsystem that holds it, innermost first."""
        while part is not None:
            yield part
            part = self.nodes[part].parent if part in self.nodes else None

    def quantity(self, part: str | None) -> int:
        return self.nodes[part].quantity if part in self.nodes else 1


def grow_tree(parts: Sequence[Part], loose_modes: Sequence[FailureMode]) -> PartTree:
    nodes: dict[str, PartNode] = {}
    modes: list[PlacedMode] = []
    _add_declared(parts, "", None, nodes, modes)
    _add_loose(loose_modes, nodes, modes)
    if max(len(modes), len(nodes) // 2) > MAX_MODES:
        raise BadInputError("parts", f"holds over {MAX_MODES:,} modes or parts; pool the least important")
    for placed in modes:
        if placed.quantity > _MAX_QUANTITY:
            raise BadInputError(f"{placed.field}.quantity", "comes to over 10⁹ in one unit; check it")
    return PartTree(nodes, tuple(modes))


def _add_declared(
    parts: Sequence[Part],
    path: str,
    parent: PartNode | None,
    nodes: dict[str, PartNode],
    modes: list[PlacedMode],
) -> None:
    for index, part in enumerate(parts):
        field = f"{path}parts.{index}"
        if field.count("parts.") > MAX_DEPTH:
            raise BadInputError(field, f"is nested over {MAX_DEPTH} deep; flatten the tree")
        if part.name in nodes:
            raise BadInputError(f"{field}.name", f"{part.name!r} is used twice; give each part its own name")
        quantity = part.quantity * (parent.quantity if parent else 1)
        if quantity > _MAX_QUANTITY:
            raise BadInputError(f"{field}.quantity", "comes to over 10⁹ in one unit; check it")
        node = nodes[part.name] = PartNode(
            part.name, parent.name if parent else None, quantity, part.warranty
        )
        for number, mode in enumerate(part.failure_modes):
            place = f"{field}.failure_modes.{number}"
            if mode.part not in (None, node.name):
                raise BadInputError(f"{place}.part", f"differs from {node.name!r}, which lists it; remove it")
            _check_subsystem(mode, node, place)
            modes.append(PlacedMode(mode, place, node.name, quantity * mode.quantity))
        _add_declared(part.parts, f"{field}.", node, nodes, modes)


def _check_subsystem(mode: FailureMode, node: PartNode, place: str) -> None:
    if mode.subsystem not in (None, node.parent):
        home = repr(node.parent) if node.parent else "the product itself"
        raise BadInputError(
            f"{place}.subsystem",
            f"{node.name!r} already belongs to {home}; correct this, or give the two parts different names",
        )


def _add_loose(loose: Sequence[FailureMode], nodes: dict[str, PartNode], modes: list[PlacedMode]) -> None:
    declared = set(nodes)
    parents: dict[str, str] = {}
    counts: dict[str, int] = {}
    for index, mode in enumerate(loose):
        if mode.part is None:
            raise BadInputError(f"failure_modes.{index}.part", "is required; name the part that fails")
        # A part that only its modes mention has the quantity that they share.
        counts[mode.part] = math.gcd(counts.get(mode.part, 0), mode.quantity)
        if mode.subsystem:
            parents.setdefault(mode.part, mode.subsystem)

    def node_of(name: str, depth: int) -> PartNode:
        if name not in nodes:
            if depth > MAX_DEPTH:
                raise BadInputError(
                    f"{place}.subsystem", f"lies inside itself or over {MAX_DEPTH} deep; correct the names"
                )
            above = node_of(parents[name], depth + 1).quantity if name in parents else 1
            nodes[name] = PartNode(name, parents.get(name), above * counts.get(name, 1))
        return nodes[name]

    for index, mode in enumerate(loose):
        place = f"failure_modes.{index}"
        node = node_of(mode.part or "", 1)
        _check_subsystem(mode, node, place)
        each = mode.quantity if node.name in declared else mode.quantity // counts[node.name]
        modes.append(PlacedMode(mode, place, node.name, node.quantity * each))
