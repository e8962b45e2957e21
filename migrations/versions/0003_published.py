"""Predictions as they were published."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

MONEY = sa.Numeric().with_variant(sa.Text(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "publications",
        sa.Column("product", sa.Text(), nullable=False),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("as_of", sa.Date(), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("release", sa.Text(), nullable=False),
        sa.Column("definition_version", sa.Integer(), nullable=False),
        sa.Column("currency", sa.Text(), nullable=False),
        sa.Column("basis", sa.Text(), nullable=False),
        sa.Column("level", sa.Double(), nullable=False),
        sa.Column("forecast_start", sa.Date()),
        sa.Column("forecast_end", sa.Date()),
        *(
            sa.Column(f"{kind}_{measure}{side}", column_type)
            for kind, sides in (
                ("actual", [""]),
                ("predicted", [""]),
                ("reserve", ["", "_low", "_high"]),
                ("forecast", ["", "_low", "_high"]),
            )
            for measure, column_type in (("claims", sa.Double()), ("cost", MONEY))
            for side in sides
        ),
        sa.PrimaryKeyConstraint("product", "period", "start", name=op.f("pk_publications")),
    )
