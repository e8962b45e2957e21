"""The charts of a product's pages."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate
from typing import Literal

from warrantywatch.monitor.forecast import Forecast
from warrantywatch.monitor.nevada import Nevada
from warrantywatch.monitor.pareto import Pareto
from warrantywatch.monitor.periods import Periods
from warrantywatch.monitor.variance import Variance
from warrantywatch.web import formats
from warrantywatch.web.charts import (
    ACTUAL,
    ALARM,
    CAUTION,
    FORECAST,
    FORECAST_BAND,
    GOOD,
    GRID,
    INK,
    MUTED,
    SHADES,
    Chart,
    axis,
    floats,
    label,
    text,
    time_axis,
    title,
)

Mark = tuple[date, str]  # The day an alert's trouble began, and the alert's name.

_PARETO_BARS = 15


def _prediction(table: Periods) -> str:
    return "Plan" if table.basis == "plan" else "Learned prediction"


def by_period(
    table: Periods,
    ahead: Forecast,
    measure: Literal["claims", "cost"],
    marks: Sequence[Mark],
    last: int | None,
) -> Chart:
    rows = table.periods[-last:] if last else table.periods
    starts = [row.start for row in rows]
    unit, digits = ("claims", ",.1~f") if measure == "claims" else (table.currency, ",.0f")
    chart = Chart(f"{measure.capitalize()} per {table.period}", unit, time_axis(table.period), digits)

    def column(name: str, of: Sequence[object] = rows) -> list[formats.Number]:
        return [getattr(row, name.format(measure)) for row in of]

    chart.bars("Actual", starts, column("actual_{}"))
    if any(column("unreported_{}")):
        late = [value if value and value >= 0.05 else None for value in column("unreported_{}")]
        chart.bars("Not yet reported", starts, late, hatched=True)
    chart.line(_prediction(table), starts, column("predicted_{}"))
    chart.band(f"{formats.level(table.level)} band", starts, column("{}_low"), column("{}_high"))
    if any(column("{}", ahead.periods)):
        future = [row.start for row in ahead.periods]
        chart.line("Forecast for the units sold", future, column("{}", ahead.periods), FORECAST, "dashed")
        low, high = column("{}_low", ahead.periods), column("{}_high", ahead.periods)
        chart.band(f"Its {formats.level(ahead.level)} band", future, low, high, FORECAST_BAND)
    for limit in table.limits:
        if (limit.measure, limit.window) == (measure, "period") and limit.max is not None:
            chart.ceiling(f"Limit {limit.name}", starts, limit.max)
    _mark(chart, [(day, name) for day, name in marks if starts[0] <= day <= table.as_of], starts)
    return chart


def _mark(chart: Chart, marks: Sequence[Mark], starts: Sequence[date]) -> None:
    names: dict[date, list[str]] = {}
    for day, name in marks:
        names.setdefault(max(start for start in starts if start <= day), []).append(text(name))
    if not names:
        return
    chart.add(
        "Onset of an alert",
        "mark",
        ALARM,
        x=list(names),
        y=[0.98] * len(names),
        yaxis="y2",
        mode="markers",
        marker={"symbol": "triangle-down", "size": 10, "color": ALARM},
        text=[", ".join(each) for each in names.values()],
        hovertemplate="%{text}<extra>Alert</extra>",
    )
    rule = {
        "type": "line",
        "yref": "paper",
        "y0": 0,
        "y1": 0.98,
        "line": {"color": ALARM, "width": 1, "dash": "dot"},
    }
    chart.layout["yaxis2"] = {"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True}
    chart.layout["shapes"] = [rule | {"x0": day, "x1": day} for day in names]


def cumulative_cost(table: Periods) -> Chart:
    """Periods with no prediction count at their actual cost on every line, as the limits leave them out."""
    rows = table.periods
    starts = [row.start for row in rows]
    chart = Chart("Cumulative cost", table.currency, time_axis(table.period))

    def predicted(factor: float) -> list[float | None]:
        if all(row.predicted_cost is None for row in rows):
            return [None] * len(rows)
        return list(
            accumulate(
                float(row.actual_cost) if row.predicted_cost is None else factor * row.predicted_cost
                for row in rows
            )
        )

    spent = list(accumulate(row.actual_cost for row in rows))
    chart.line("Actual", starts, spent, ACTUAL, fill="tozeroy", fillcolor="rgba(77,127,196,0.12)")
    chart.line(_prediction(table), starts, predicted(1), INK, "dotted")
    for limit in table.limits:
        if (limit.measure, limit.window) == ("cost", "cumulative"):
            if limit.max is not None:
                chart.ceiling(f"Limit {limit.name}", starts, limit.max)
            if limit.max_ratio is not None:
                name = f"Limit {limit.name}, {limit.max_ratio:g} times the prediction"
                chart.line(name, starts, predicted(limit.max_ratio), ALARM, "dashed")
    return chart


def heat_map(nevada: Nevada, show: Literal["actual", "predicted"]) -> Chart:
    unit = {"claims": "claims", "cost": nevada.currency}.get(nevada.measure, f"{nevada.currency} per claim")
    heading = (
        f"{show.capitalize()} {nevada.measure.replace('_', ' ')} by {nevada.period} of sale and of claim"
    )
    chart = Chart(heading, unit, time_axis(nevada.period) | {"title": title("Claimed")})
    # Periods with no sales get empty rows, or their neighbours would be stretched over them.
    row_of = {sold: index for index, sold in enumerate(nevada.sale_periods)}
    sold = [day for day in nevada.claim_periods if nevada.sale_periods[0] <= day <= nevada.sale_periods[-1]]

    def spread(matrix: list[list[float | None]]) -> list[list[float | None]]:
        return [
            [None if value is None else round(value, 2) for value in matrix[row_of[day]]]
            if day in row_of
            else []
            for day in sold
        ]

    other = "predicted" if show == "actual" else "actual"
    beside = [
        [formats.figure(value) if value != 0 else "0" for value in row]
        for row in spread(getattr(nevada, other))
    ]
    chart.add(
        heading,
        None,
        ACTUAL,
        type="heatmap",
        x=nevada.claim_periods,
        y=sold,
        z=spread(getattr(nevada, show)),
        text=beside,
        zmin=0,
        colorscale=SHADES,
        colorbar={"thickness": 10, "outlinewidth": 0, "len": 0.6, "separatethousands": True},
        xgap=int(len(nevada.claim_periods) <= 60),
        ygap=int(len(nevada.claim_periods) <= 60),
        hoverongaps=False,
        hovertemplate=f"Sold: %{{y}}<br>Claimed: %{{x}}<br>{show.capitalize()}: %{{z:,.2~f}} {text(unit)}"
        f"<br>{other.capitalize()}: %{{text}}<extra></extra>",
    )
    size = max(3, min(10, 360 // len(nevada.claim_periods)))
    for signal, shape, symbol, colour in (
        ("caution", "ring", "circle-open", CAUTION),
        ("critical", "diamond", "diamond", ALARM),
    ):
        cells = [
            (claimed, day)
            for day, row in zip(nevada.sale_periods, nevada.signal, strict=True)
            for claimed, found in zip(nevada.claim_periods, row, strict=True)
            if found == signal
        ]
        if cells:
            x, y = zip(*cells, strict=True)
            line = {"color": "#fff", "width": 1.5 if shape == "ring" else 0.75}
            marker = {"symbol": symbol, "color": colour, "size": size, "line": line}
            quiet = {"hoverinfo": "skip", "hovertemplate": None}
            chart.add(signal.capitalize(), shape, colour, x=x, y=y, mode="markers", marker=marker, **quiet)
    chart.layout = {
        "yaxis": time_axis(nevada.period) | {"autorange": "reversed", "title": title("Sold")},
        "hovermode": "closest",
    }
    return chart


def pareto_bars(pareto: Pareto) -> Chart:
    rows = pareto.rows[:_PARETO_BARS]
    unit = {"claims": "claims", "cost": pareto.currency, "repair_hours": "hours"}[pareto.measure]
    names = [row.value or "Not stated" for row in rows]
    places = list(range(len(rows)))  # Names that look like numbers or dates must not become an axis of those.
    x = axis(tickvals=places, ticktext=list(map(label, names)), showgrid=False, fixedrange=True)
    chart = Chart(f"{formats.words(pareto.measure)} by {pareto.by.replace('_', ' ')}", unit, x)
    chart.bars(
        formats.words(pareto.measure),
        places,
        [getattr(row, pareto.measure) for row in rows],
        customdata=list(map(text, names)),
        hovertemplate=f"%{{customdata}}: %{{y:,.0f}} {text(unit)}<extra></extra>",
    )
    shares = [row.cumulative_share for row in rows]
    hover = "%{y:.0%} up to here<extra></extra>"
    chart.line("Cumulative share", places, shares, yaxis="y2", mode="lines+markers", hovertemplate=hover)
    share_axis = axis(
        overlaying="y", side="right", range=[0, 1.04], tickformat=".0%", tickmode="linear", dtick=0.25
    )
    chart.layout = {"yaxis2": share_axis | {"showgrid": False, "fixedrange": True}, "hovermode": "closest"}
    return chart


def gap_steps(variance: Variance) -> Chart:
    total = variance.total
    names = ["Sales volume", "Claim rate", "Cost per claim", "Whole gap"]
    amounts = [total.sales_volume, total.claim_rate, total.cost_per_claim, total.gap]
    chart = Chart(
        "Where the gap comes from", variance.currency, axis(showgrid=False, fixedrange=True, tickangle=0)
    )
    chart.add(
        "Gap",
        None,
        INK,
        type="waterfall",
        x=[name.replace(" ", "<br>", 1) for name in names],
        y=floats(amounts),
        measure=["relative", "relative", "relative", "total"],
        text=[formats.number(amount, signed=True) for amount in amounts],
        textposition="outside",
        textfont={"color": INK},
        cliponaxis=False,
        increasing={"marker": {"color": ALARM}},
        decreasing={"marker": {"color": GOOD}},
        totals={"marker": {"color": MUTED}},
        connector={"line": {"color": GRID}},
    )
    y = axis(fixedrange=True, zeroline=True, zerolinecolor=MUTED, exponentformat="none", ticksuffix=" ")
    chart.layout = {
        "hovermode": False,
        "yaxis": y,
        "waterfallgap": 0.45,
        "margin": {"l": 8, "r": 8, "t": 24, "b": 8},
    }
    return chart
