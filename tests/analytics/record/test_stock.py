from dataclasses import replace

import numpy as np
import pytest

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Labels
from warrantywatch.analytics.facts import Claims, Facts, Units
from warrantywatch.analytics.record.exits import depart
from warrantywatch.analytics.record.records import ExitRows, SaleRows
from warrantywatch.analytics.record.stock import StockCount
from warrantywatch.domain.products import ASSUMED_DEFINITION

NONE = np.zeros(0, dtype=np.int64)
FACTS = Facts(ASSUMED_DEFINITION, 100, Units.of(NONE, np.zeros(0)), Claims.of(NONE, NONE))


@pytest.mark.parametrize("seed", range(40))
def test_runs_of_sales_lose_the_units_that_single_sales_would(seed):
    random = np.random.default_rng(seed)

    def labels(size, names, share):
        return Labels.of(
            f"n{random.integers(names)}" if random.random() < share else None for _ in range(size)
        )

    unknown, days = np.full(60, UNKNOWN), random.integers(10, 14, 60)
    sales = SaleRows(
        days, unknown, unknown, random.integers(1, 5, 60), labels(60, 3, 0.7), labels(60, 30, 0.5), {}
    )
    sales = sales.take(np.lexsort((sales.batch.codes, sales.serial.codes, days)))
    when, sold, count = (random.integers(*span, 15) for span in ((9, 16), (10, 14), (1, 9)))
    exits = ExitRows(when, sold, count, random.random(15) < 0.5, labels(15, 2, 0.5), labels(15, 30, 0.4))

    apart, traced = replace(sales, attributes={"": Labels(np.arange(60))}), sales.serial.codes != UNKNOWN
    gone = depart(apart, apart.take(traced), replace(exits, serial=exits.serial.under(sales.serial.names)))
    expected = gone.staying.copy()
    expected[traced] = np.where(gone.tracked_left == NEVER, expected[traced].clip(1), 0)

    by_day = [sales.take(sales.sold == day) for day in np.unique(days)]
    by_day = [replace(own, batch=own.batch.pruned()) for own in by_day]
    counting = StockCount(FACTS, exits, [])
    for own in by_day:
        counting.add(own)
    stock = counting.stock()
    found = np.concatenate([stock.in_field(index, own).count for index, own in enumerate(by_day)])
    assert found.tolist() == expected.tolist() != sales.count.tolist()
    assert len(stock.gone) < len(sales)
