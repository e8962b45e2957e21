"""What the early warning watches beside its default scopes."""

from pydantic import Field, field_validator

from warrantywatch.domain.base import Name, Strict

_ALWAYS_WATCHED = ("part", "batch", "sold", "produced")


class Watch(Strict):
    attributes: tuple[Name, ...] = Field(
        (),
        max_length=20,
        description="Attributes of sales or claims, such as `plant`; also `provider` and `cause`.",
    )

    @field_validator("attributes")
    @classmethod
    def _usable(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        for name in names:
            if name in _ALWAYS_WATCHED:
                raise ValueError(f"{name!r} is always watched; remove it")
            if ":" in name:
                raise ValueError(f"{name!r:.60} holds a colon, which claim filters cannot express; rename it")
        return tuple(dict.fromkeys(names))
