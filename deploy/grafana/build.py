"""Grafana's dashboards. `python -m deploy.grafana.build` writes them to deploy/grafana/dashboards."""

import json
from pathlib import Path

from deploy.grafana.panels import (
    SQL,
    chart,
    dashboard,
    field,
    fixed,
    promql,
    series,
    sql,
    stat,
    steps,
    table,
    variable,
)

FOLDER = Path(__file__).parent / "dashboards"

# Grafana puts a backslash before a double quote, which PostgreSQL would take for part of the name.
THIS_PRODUCT = r"""product = replace(${product:sqlstring}, '\"', '"')"""
IN_RANGE = "$__timeFilter(period_start)"
TIME = "period_start::timestamp AS time"
JOB = '{job="warrantywatch"}'

SERVICE_URL = {"type": "constant", "name": "service_url", "query": "http://127.0.0.1:8000", "hide": 2}
WHOLE = {"unit": "locale", "decimals": 0}
TROUBLE = steps("green", (1, "red"))


def alerts_table(title, condition):
    link = {"title": "Open the alert", "url": "${service_url:raw}/alerts/${__data.fields.Alert}"}
    query = f"""
        SELECT id AS "Alert", product AS "Product", state AS "State", summary AS "What is wrong",
            excess_cost AS "Excess cost", currency AS "Currency", fired_at AS "Fired"
        FROM warranty_alerts WHERE {condition}
        ORDER BY state = 'resolved', fired_at DESC, id LIMIT 200"""
    overrides = [
        field("Alert", links=[link]),
        field("Excess cost", **WHOLE),
        field("What is wrong", custom_width=640, custom_cellOptions={"type": "auto", "wrapText": True}),
    ]
    return table(title, "An alert's id leads to its evidence and its claims.", sql(query), overrides)


def portfolio():
    products = """
        SELECT product AS "Product", open_alerts AS "Open alerts", recent.ratio AS "Cost against prediction",
            currency AS "Currency", actual_cost AS "Cost to date", forecast_cost AS "Next 13 periods",
            reserve_cost AS "Reserve", units_in_warranty AS "Units in warranty",
            last_claim_on::text AS "Last claim",
            basis || CASE WHEN assumed THEN ', assumed warranty' ELSE '' END AS "Basis"
        FROM warranty_products p, LATERAL (
            SELECT sum(actual_cost + coalesce(unreported_cost, 0)) / nullif(sum(predicted_cost), 0) AS ratio
            FROM (
                SELECT * FROM warranty_periods
                WHERE product = p.product AND closed AND predicted_cost IS NOT NULL
                ORDER BY period_start DESC LIMIT 13) latest) recent
        ORDER BY open_alerts DESC, recent.ratio DESC NULLS LAST, product"""
    claims = f"""
        SELECT {TIME}, product AS metric, actual_claims AS value FROM warranty_periods
        WHERE closed AND {IN_RANGE} AND product IN (
            SELECT product FROM warranty_products ORDER BY actual_claims DESC, product LIMIT 10)
        ORDER BY 1, 2"""
    link = {
        "title": "Open the product",
        "url": "/d/warrantywatch-product?var-product=${__value.raw:percentencode}",
    }
    overrides = [
        field("Product", links=[link]),
        field("Open alerts", thresholds=TROUBLE, custom_cellOptions={"type": "color-text"}),
        field("Cost against prediction", unit="percentunit", decimals=0),
        *(
            field(name, **WHOLE)
            for name in ("Cost to date", "Next 13 periods", "Reserve", "Units in warranty")
        ),
    ]

    def total(expression):
        return sql(f"SELECT {expression} FROM warranty_products")

    panels = [
        stat("Open alerts", "Firing or acknowledged.", total("sum(open_alerts)"), thresholds=TROUBLE),
        stat("Products", "Those that have been computed.", total("count(*)")),
        stat("Units in warranty", "Of all products.", total("sum(units_in_warranty)")),
        stat("Claims to date", "Without goodwill and rejected claims.", total("sum(actual_claims)")),
        table(
            "Products, by need of attention",
            "Cost against prediction covers the last 13 closed periods, with the cost still unreported.",
            sql(products),
            overrides,
        ),
        alerts_table("What is open", "state <> 'resolved'"),
        chart(
            "Claims a period",
            "The ten products with most claims. Late reports still add to the last periods.",
            series(claims),
            width=24,
        ),
    ]
    return dashboard("portfolio", "Warranty portfolio", ("now-2y", "now"), panels, [SERVICE_URL])


def _band(low, high, colour):
    hairline = {"color": fixed(colour), "custom_lineWidth": 0}
    return [field(low, **hairline), field(high, **hairline, custom_fillBelowTo=low, custom_fillOpacity=15)]


def _bars(name, colour, opacity):
    stacked = {"mode": "normal", "group": "A"}
    style = {"custom_drawStyle": "bars", "custom_lineWidth": 0, "custom_fillOpacity": opacity}
    return field(name, color=fixed(colour), custom_stacking=stacked, **style)


def history(title, measure):
    past = f"""
        SELECT {TIME}, actual_{measure} AS "Actual", unreported_{measure} AS "Not yet reported",
            predicted_{measure} AS "Predicted", {measure}_low AS "Low", {measure}_high AS "High"
        FROM warranty_periods WHERE {THIS_PRODUCT} AND {IN_RANGE} ORDER BY 1"""
    future = f"""
        SELECT {TIME}, {measure} AS "Forecast",
            {measure}_low AS "Forecast low", {measure}_high AS "Forecast high"
        FROM warranty_forecast WHERE {THIS_PRODUCT} AND {IN_RANGE} ORDER BY 1"""
    overrides = [
        _bars("Actual", "blue", 80),
        _bars("Not yet reported", "blue", 25),
        field("Predicted", color=fixed("orange")),
        field("Forecast", color=fixed("purple"), custom_lineStyle={"fill": "dash", "dash": [8, 6]}),
        *_band("Low", "High", "orange"),
        *_band("Forecast low", "Forecast high", "purple"),
    ]
    description = "By the period of the claim, with 90% bands. The last bar's period is still open."
    return chart(title, description, series(past), series(future), width=24, overrides=overrides)


def product():
    def figure(column):
        return sql(f"SELECT {column} FROM warranty_products WHERE {THIS_PRODUCT}")

    cumulative = f"""
        SELECT {TIME}, "Actual", "Predicted" FROM (
            SELECT period_start, sum(actual_cost) OVER so_far AS "Actual",
                sum(predicted_cost) OVER so_far AS "Predicted"
            FROM warranty_periods WHERE {THIS_PRODUCT} AND closed AND predicted_cost IS NOT NULL
            WINDOW so_far AS (ORDER BY period_start)) totals
        WHERE {IN_RANGE} ORDER BY 1"""
    sold = f"""
        SELECT {TIME}, units_sold AS "Units sold" FROM warranty_periods
        WHERE {THIS_PRODUCT} AND {IN_RANGE} ORDER BY 1"""
    marks = f"""
        SELECT fired_at AS time, kind || ' alert ' || id AS text FROM warranty_alerts
        WHERE {THIS_PRODUCT} AND $__timeFilter(fired_at) ORDER BY 1"""
    panels = [
        stat("Units in warranty", "In service, and still covered.", figure("units_in_warranty")),
        stat("Cost to date ($currency)", "Reported so far, without goodwill.", figure("actual_cost")),
        stat("Next 13 periods ($currency)", "The expected cost of the units sold.", figure("forecast_cost")),
        stat("Reserve ($currency)", "The cost still to come for the units sold.", figure("reserve_cost")),
        history("Claims a $period", "claims"),
        history("Cost a $period ($currency)", "cost"),
        chart(
            "Cumulative cost ($currency)",
            "Over the closed periods that have a prediction.",
            series(cumulative),
            overrides=[field("Actual", color=fixed("blue")), field("Predicted", color=fixed("orange"))],
        ),
        chart(
            "Units sold a $period",
            "Net of returns.",
            series(sold),
            overrides=[_bars("Units sold", "green", 60)],
        ),
        alerts_table("Alerts", THIS_PRODUCT),
    ]
    variables = [
        variable("product", "SELECT product FROM warranty_products ORDER BY open_alerts DESC, product"),
        *(variable(name, figure(name)["rawSql"], hidden=True) for name in ("currency", "period")),
        SERVICE_URL,
    ]
    fired = {
        "name": "Alerts",
        "datasource": SQL,
        "enable": True,
        "iconColor": "red",
        "target": sql(marks) | {"refId": "Anno"},
    }
    return dashboard("product", "Warranty by product", ("now-2y", "now+14w"), panels, variables, [fired])


def service():
    """Figures from the database are the same on every replica, so they take `max`; counters take `sum`."""

    def now(query):
        return promql(query, instant=True)

    def rate(counter, *labels):
        query = f"sum by ({', '.join(labels)}) (rate({counter}{JOB}[$__rate_interval]))"
        return promql(query, " ".join(f"{{{{{label}}}}}" for label in labels))

    def highest(gauge, label):
        return promql(f"max by ({label}) ({gauge}{JOB})", f"{{{{{label}}}}}")

    needed = steps("red", (1, "green"))
    failing = f"sum(max by (product) (warranty_recompute_failing{JOB}))"
    oldest = f"time() - min(max by (product) (warranty_last_recompute_timestamp_seconds{JOB}))"
    lag = f"sum by (topic) (max by (topic, partition) (warranty_consumer_lag{JOB}))"
    seconds = f"histogram_quantile(0.95, sum by (le) (rate(warranty_recompute_seconds_bucket{JOB}[1h])))"
    panels = [
        stat("Replicas up", "Those that answer a scrape.", now(f"sum(up{JOB})"), 4, thresholds=needed),
        stat(
            "Replicas with a database",
            "Those that can read it.",
            now(f"sum(warranty_database_up{JOB})"),
            4,
            thresholds=needed,
        ),
        stat("Products failing", "Their last recompute failed.", now(failing), 4, thresholds=TROUBLE),
        stat(
            "Oldest result",
            "Each product is computed at least daily.",
            now(oldest),
            4,
            unit="s",
            thresholds=steps("green", (26 * 3600, "red")),
        ),
        stat(
            "Dead letters",
            "Rejected input that nobody has dealt with.",
            now(f"max(warranty_dead_letters{JOB})"),
            4,
            thresholds=steps("green", (1, "orange")),
        ),
        stat(
            "Open alerts",
            "About products.",
            now(f"sum(max by (product, kind) (warranty_alerts_firing{JOB}))"),
            4,
        ),
        chart(
            "Events a second", "By channel and result.", rate("warranty_events_total", "channel", "result")
        ),
        chart("Kafka lag", "Messages not yet stored. Empty without Kafka.", promql(lag, "{{topic}}")),
        chart("Recomputes a second", "By result.", rate("warranty_recomputes_total", "result")),
        chart("Time to recompute", "The 95th percentile of the last hour.", promql(seconds, "95%"), unit="s"),
        chart(
            "Notifications waiting",
            "By destination.",
            highest("warranty_outbox_pending", "destination"),
            width=8,
        ),
        chart(
            "Longest wait",
            "Of a notification.",
            highest("warranty_outbox_oldest_age_seconds", "destination"),
            width=8,
            unit="s",
        ),
        chart(
            "Deliveries a second",
            "Attempts, by result.",
            rate("warranty_deliveries_total", "destination", "result"),
            width=8,
        ),
        chart(
            "Memory",
            "Of each replica's main process.",
            highest("process_resident_memory_bytes", "instance"),
            unit="bytes",
        ),
        chart(
            "Cores in use", "By each replica's main process.", rate("process_cpu_seconds_total", "instance")
        ),
    ]
    return dashboard("service", "warrantywatch service health", ("now-6h", "now"), panels)


def files():
    return {
        FOLDER / f"{make.__name__}.json": json.dumps(make(), indent=1) + "\n"
        for make in (portfolio, product, service)
    }


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text)
