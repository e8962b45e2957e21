"""The marks that all charts are made of, as Plotly figures in plain data."""

import html
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from warrantywatch.domain.pacing import give_way
from warrantywatch.domain.periods import Period
from warrantywatch.web.formats import Number

Json = dict[str, Any]

INK, MUTED, GRID = "#1b2430", "#5d6775", "#eceef1"
ACTUAL, BAR, AREA = "#3b6fb8", "#6f9bd6", "rgba(77,127,196,0.12)"
FORECAST, BAND, FORECAST_BAND = "#6b4fbb", "rgba(27,36,48,0.09)", "rgba(107,79,187,0.14)"
ALARM, CAUTION = "#b42318", "#c77700"
RISE, FALL = "#d0685e", "#5aa17c"
SHADES = [[0, "#f3f7fc"], [0.5, "#8fb2e2"], [1, "#1d4a8c"]]

_LONGEST_LABEL = 22
_SHORT_AXIS = 20


def text(value: str) -> str:
    """Plotly reads some HTML in every label, and `%{...}` in hover text. This keeps both as they are."""
    return html.escape(value, quote=False).replace("%", "&#37;")


def label(value: str) -> str:
    return text(value if len(value) <= _LONGEST_LABEL else value[: _LONGEST_LABEL - 1] + "…")


def floats(values: Sequence[Number]) -> list[float | None]:
    return [None if value is None else round(float(value), 6) for value in values]


def axis(**settings: Any) -> Json:
    return {"automargin": True, "gridcolor": GRID, "zeroline": False, "separatethousands": True} | settings


def title(words: str) -> Json:
    return {"text": text(words), "standoff": 10}


def time_axis(period: Period, starts: Sequence[date] = ()) -> Json:
    """A short axis is given the periods' starts, or its ticks would fall on Sundays or at noon."""
    hover = {"day": "%Y-%m-%d", "week": "Week of %Y-%m-%d", "month": "%B %Y"}[period]
    settings = axis(type="date", showgrid=False, hoverformat=hover, ticks="outside", tickcolor="#cfd4db")
    if 0 < len(starts) <= _SHORT_AXIS:
        settings["tickvals"] = list(starts[:: math.ceil(len(starts) / 6)])
        settings["tickformat"] = "%b\n%Y" if period == "month" else "%b %-d\n%Y"
    return settings


@dataclass
class Chart:
    """The page draws the key, so that it wraps and can be read aloud like any text."""

    title: str
    unit: str
    x: Json
    digits: str = ",.0f"  # Of the figures under the pointer.
    top: float | None = None  # Of the y axis; by default, whatever shows everything.
    layout: Json = field(default_factory=dict)
    traces: list[Json] = field(default_factory=list)
    key: list[tuple[str, str, str]] = field(default_factory=list)  # Shape, colour and name.

    def add(self, name: str, shape: str | None, colour: str, /, **trace: Any) -> None:
        give_way()
        hover = f"%{{y:{self.digits}}} {text(self.unit)}<extra>{text(name)}</extra>"
        self.traces.append({"type": "scatter", "name": text(name), "hovertemplate": hover} | trace)
        if shape and (shape, colour, name) not in self.key:
            self.key.append((shape, colour, name))

    def bars(
        self, name: str, x: Sequence[Any], y: Sequence[Number], hatched: bool = False, **more: Any
    ) -> None:
        pattern = {"shape": "/", "size": 4, "solidity": 0.45, "fgcolor": BAR, "bgcolor": "#fff"}
        marker = {"color": BAR} | ({"pattern": pattern} if hatched else {})
        shape = "hatched" if hatched else "bar"
        self.add(name, shape, BAR, type="bar", x=list(x), y=floats(y), marker=marker, **more)

    def line(
        self,
        name: str,
        x: Sequence[Any],
        y: Sequence[Number],
        colour: str = INK,
        dash: str = "solid",
        **more: Any,
    ) -> None:
        known = sum(value is not None for value in y)
        if known:
            style = {"mode": "lines" if known > 1 else "markers", "marker": {"color": colour}}
            line = {
                "color": colour,
                "width": 1.75,
                "dash": {"dashed": "6px,4px", "dotted": "2px,3px"}.get(dash, dash),
            }
            self.add(name, dash, colour, x=list(x), y=floats(y), line=line, **style | more)

    def band(
        self, name: str, x: Sequence[Any], low: Sequence[Number], high: Sequence[Number], colour: str = BAND
    ) -> None:
        known = [row for row in zip(x, floats(low), floats(high), strict=True) if None not in row]
        if not known:
            return
        days, lows, highs = map(list, zip(*known, strict=True))
        edge = {"x": days, "mode": "lines", "line": {"width": 0}, "zorder": -1}
        self.add(name, None, colour, y=lows, hoverinfo="skip", hovertemplate=None, **edge)
        hover = f"%{{customdata:{self.digits}}} to %{{y:{self.digits}}}<extra>{text(name)}</extra>"
        fill = {"fill": "tonexty", "fillcolor": colour}
        self.add(name, "bar", colour, y=highs, customdata=lows, hovertemplate=hover, **edge | fill)

    def ceiling(self, name: str, x: Sequence[Any], value: float) -> None:
        self.line(name, x, [value] * len(x), ALARM, "dashed")

    def link_bars(self, name: str, addresses: Mapping[Any, str]) -> None:
        """Makes each of these bars lead to the address for its x."""
        for trace in self.traces:
            if (trace["type"], trace["name"]) == ("bar", text(name)):
                trace["meta"] = [addresses.get(x) for x in trace["x"]]

    def highest(self) -> float:
        return max((value or 0 for trace in self.traces for value in trace["y"]), default=0)

    @property
    def figure(self) -> Json:
        longest = max((len(trace.get("x", ())) for trace in self.traces), default=0)
        y = axis(rangemode="tozero", fixedrange=True, exponentformat="none", ticksuffix=" ")
        layout = {
            "xaxis": self.x,
            "yaxis": y,
            "font": {"size": 12, "color": MUTED},
            "margin": {"l": 52, "r": 8, "t": 8, "b": 8},
            "paper_bgcolor": "#fff",
            "plot_bgcolor": "#fff",
            "showlegend": False,
            "barmode": "stack",
            "bargap": 0.25 if longest < 200 else 0,
            "hovermode": "x unified",
            "hoverlabel": {
                "bgcolor": "#fff",
                "bordercolor": "#cfd4db",
                "font": {"color": INK},
                "namelength": -1,
            },
        }
        if self.top:
            layout["yaxis"] = y | {"range": [0, self.top]}
        return {"data": self.traces, "layout": layout | self.layout}
