"""The pieces of Grafana's dashboard JSON that the dashboards are made of."""

from inspect import cleandoc
from string import ascii_uppercase

SQL = {"type": "grafana-postgresql-datasource", "uid": "warrantywatch-sql"}
PROMETHEUS = {"type": "prometheus", "uid": "warrantywatch-prometheus"}
_GRID_WIDTH = 24


def sql(query, shape="table"):
    return {
        "datasource": SQL,
        "editorMode": "code",
        "rawQuery": True,
        "rawSql": cleandoc(query),
        "format": shape,
    }


def series(query):
    return sql(query, "time_series")


def promql(query, legend="", instant=False):
    return {
        "datasource": PROMETHEUS,
        "expr": query,
        "legendFormat": legend,
        "instant": instant,
        "range": not instant,
    }


def field(name, **properties):
    """An override for one column or series. `custom_lineWidth` stands for Grafana's `custom.lineWidth`."""
    return {
        "matcher": {"id": "byName", "options": name},
        "properties": [{"id": key.replace("_", "."), "value": value} for key, value in properties.items()],
    }


def fixed(colour):
    return {"mode": "fixed", "fixedColor": colour}


def steps(first, *later):
    """Colours by threshold: the first, then a `(value, colour)` for each further one."""
    rest = [{"color": colour, "value": value} for value, colour in later]
    return {"mode": "absolute", "steps": [{"color": first, "value": None}, *rest]}


def _panel(kind, title, description, targets, size, defaults, overrides, options):
    return {
        "type": kind,
        "title": title,
        "description": description,
        "datasource": targets[0]["datasource"],
        "targets": [
            target | {"refId": letter} for target, letter in zip(targets, ascii_uppercase, strict=False)
        ],
        "gridPos": {"w": size[0], "h": size[1]},
        "fieldConfig": {"defaults": defaults, "overrides": list(overrides)},
        "options": options,
    }


def stat(title, description, target, width=6, **defaults):
    defaults = {"unit": "locale", "decimals": 0, "thresholds": steps("text"), **defaults}
    options = {"reduceOptions": {"calcs": ["lastNotNull"]}, "graphMode": "none", "colorMode": "value"}
    return _panel("stat", title, description, [target], (width, 4), defaults, (), options)


def chart(title, description, *targets, width=12, unit="short", overrides=()):
    defaults = {"unit": unit, "min": 0, "custom": {"lineWidth": 2, "showPoints": "never"}}
    options = {"legend": {"displayMode": "list", "placement": "bottom"}, "tooltip": {"mode": "multi"}}
    return _panel("timeseries", title, description, targets, (width, 9), defaults, overrides, options)


def table(title, description, target, overrides=(), height=8):
    size = (_GRID_WIDTH, height)
    return _panel("table", title, description, [target], size, {}, overrides, {"showHeader": True})


def variable(name, query, hidden=False):
    shown = {"label": name.capitalize(), "hide": 2 if hidden else 0}
    return {"type": "query", "name": name, "datasource": SQL, "query": query, "refresh": 1, **shown}


def _laid_out(panels):
    """Left to right, then down."""
    x = y = row_height = 0
    for number, panel in enumerate(panels, 1):
        size = panel["gridPos"]
        if x + size["w"] > _GRID_WIDTH:
            x, y, row_height = 0, y + row_height, 0
        yield panel | {"id": number, "gridPos": size | {"x": x, "y": y}}
        x, row_height = x + size["w"], max(row_height, size["h"])


def dashboard(name, title, span, panels, variables=(), annotations=()):
    return {
        "uid": f"warrantywatch-{name}",
        "title": title,
        "tags": ["warrantywatch"],
        "schemaVersion": 39,
        "timezone": "utc",  # Periods start on dates, which any other zone would shift.
        "time": {"from": span[0], "to": span[1]},
        "refresh": "1m",
        "graphTooltip": 1,
        "links": [{"type": "dashboards", "tags": ["warrantywatch"], "title": "Dashboards"}],
        "templating": {"list": list(variables)},
        "annotations": {"list": list(annotations)},
        "panels": list(_laid_out(panels)),
    }
