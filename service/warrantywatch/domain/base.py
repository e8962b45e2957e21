"""Building blocks shared by definitions and requests."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, StringConstraints

MAX_NAME_LENGTH = 200
MAX_TEXT_LENGTH = 32_767  # The most that a spreadsheet cell holds.

_NO_NUL = r"^[^\x00]*$"  # PostgreSQL refuses NUL in text.

Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_NAME_LENGTH, pattern=_NO_NUL)
]
Text = Annotated[str, StringConstraints(max_length=MAX_TEXT_LENGTH, pattern=_NO_NUL)]


class Strict(BaseModel):
    """An immutable value in which an unknown field, NaN or infinity is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
