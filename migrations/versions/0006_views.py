"""Views for dashboards. Their names and columns are a released interface: see docs/dashboards.md."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

READER = "warrantywatch_reader"
BANDS = ("claims_low", "claims_high", "cost_low", "cost_high")


def _figures(source: str, *names: str, strip: str = "") -> str:
    """Money is text in SQLite's tables, where it would sort and compare as text."""
    return ", ".join(
        f"CAST({source}.{strip}{name} AS NUMERIC) AS {name}"
        if "cost" in name
        else f"{source}.{strip}{name} AS {name}"
        for name in names
    )


def _pairs(*kinds: str) -> list[str]:
    return [f"{kind}_{measure}" for kind in kinds for measure in ("claims", "cost")]


def _with_bands(*kinds: str) -> list[str]:
    return [f"{kind}_{name}" for kind in kinds for name in ("claims", "cost", *BANDS)]


FIGURES = _pairs("actual", "predicted", "unreported", "goodwill")

VIEWS = {
    "warranty_products": f"""
        SELECT r.product, r.definition_version = 0 AS assumed, r.currency, r.period, r.basis, r.as_of,
            r.computed_at, r.units_sold, r.units_in_warranty, r.last_sale_on, r.last_claim_on,
            {_figures("r", *FIGURES, strip="total_")}, {_figures("r", *_with_bands("forecast", "reserve"))},
            r.unmatched_claims, r.held_out_claims,
            (SELECT count(*) FROM alerts a WHERE a.product = r.product AND a.state <> 'resolved')
                AS open_alerts
        FROM product_results r""",
    "warranty_periods": f"""
        SELECT p.product, p.start AS period_start, p.closed, r.currency, p.units_sold,
            {_figures("p", *FIGURES, *BANDS)}
        FROM period_results p JOIN product_results r ON r.product = p.product""",
    "warranty_forecast": f"""
        SELECT f.product, f.start AS period_start, r.currency, {_figures("f", "claims", "cost", *BANDS)}
        FROM forecast_results f JOIN product_results r ON r.product = f.product""",
    "warranty_alerts": """
        SELECT id, product, kind, rule, scope, state, summary, since, currency, excess_cost,
            fired_at, acknowledged_at, resolved_at
        FROM alerts""",
}


def upgrade() -> None:
    for name, query in VIEWS.items():
        op.execute(f"CREATE VIEW {name} AS {query}")
    connection = op.get_bind()
    has_reader = sa.text("SELECT 1 FROM pg_roles WHERE rolname = :name").bindparams(name=READER)
    if connection.dialect.name == "postgresql" and connection.scalar(has_reader):
        op.execute(f"GRANT SELECT ON {', '.join(VIEWS)} TO {READER}")
