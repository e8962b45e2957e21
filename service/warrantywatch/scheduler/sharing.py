"""Shares out the products among the replicas, so that each keeps its own in its cache."""

from collections.abc import Sequence
from hashlib import blake2b

from warrantywatch.store.schedule import Due


def keeper(product: str, replicas: Sequence[str]) -> str:
    """By rendezvous hashing: when a replica comes or goes, only its own products change hands."""
    return max(
        replicas, key=lambda replica: blake2b(f"{replica}\n{product}".encode(), digest_size=8).digest()
    )


class Share:
    """One replica's products. It is only a preference: the lease decides who computes."""

    def __init__(self, owner: str, patience_seconds: float) -> None:
        self._owner, self._patience = owner, patience_seconds
        self._replicas = [owner]
        self._own: dict[str, bool] = {}
        self._waiting: dict[tuple[str, int], float] = {}  # Others' products and stored versions: since when.

    def among(self, replicas: Sequence[str]) -> None:
        if (living := sorted({*replicas, self._owner})) != self._replicas:
            self._replicas, self._own = living, {}

    def _is_own(self, product: str) -> bool:
        if product not in self._own:
            self._own[product] = keeper(product, self._replicas) == self._owner
        return self._own[product]

    def split(self, due: Sequence[Due], now: float) -> tuple[list[Due], list[Due]]:
        """Its own, and those that their keeper has left waiting for too long."""
        others = {(item.product, item.stored_version): item for item in due if not self._is_own(item.product)}
        self._waiting = {key: self._waiting.get(key, now) for key in others}
        neglected = [item for key, item in others.items() if now - self._waiting[key] >= self._patience]
        return [item for item in due if self._is_own(item.product)], neglected
