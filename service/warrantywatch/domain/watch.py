"""What the early warning watches beside its default scopes."""

from warrantywatch.domain.base import Name, Strict


class Watch(Strict):
    attributes: tuple[Name, ...] = ()
