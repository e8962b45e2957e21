"""Days and reporting periods.

Arrays hold days as numbers, counted from 1970-01-01. Periods are numbered on one absolute scale too, so
consecutive periods have consecutive numbers whatever the product's first sale.
"""

from datetime import date, timedelta
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Period = Literal["day", "week", "month"]

DAYS_PER_YEAR = 365.25
PERIOD_DAYS: dict[Period, float] = {"day": 1.0, "week": 7.0, "month": DAYS_PER_YEAR / 12}
EARLIEST = date(1980, 1, 1)
LATEST = date(2099, 12, 31)

_EPOCH = date(1970, 1, 1)
_EPOCH_WEEKDAY = _EPOCH.weekday()


def to_day(value: date) -> int:
    return (value - _EPOCH).days


def to_date(day: int | np.integer) -> date:
    return _EPOCH + timedelta(days=int(day))


def period_of(days: ArrayLike, period: Period) -> NDArray[np.int64]:
    """The number of the period that holds each day. Weeks start on Monday."""
    values = np.asarray(days, dtype=np.int64)
    if period == "week":
        return (values + _EPOCH_WEEKDAY) // 7
    if period == "month":
        return values.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    return values


def first_day(numbers: ArrayLike, period: Period) -> NDArray[np.int64]:
    """The first day of each numbered period."""
    values = np.asarray(numbers, dtype=np.int64)
    if period == "week":
        return values * 7 - _EPOCH_WEEKDAY
    if period == "month":
        return values.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    return values


def period_edges(first: int, last: int, period: Period) -> NDArray[np.int64]:
    """The first days of the periods that span days `first` to `last`, then the day after the final one."""
    return first_day(np.arange(int(period_of(first, period)), int(period_of(last, period)) + 2), period)


def add_months(days: ArrayLike, months: int) -> NDArray[np.int64]:
    """The same day of a later month, or that month's last day where it is shorter."""
    values = np.asarray(days, dtype=np.int64)
    month = period_of(values, "month")
    same_day = first_day(month + months, "month") + values - first_day(month, "month")
    return np.minimum(same_day, first_day(month + months + 1, "month") - 1)
