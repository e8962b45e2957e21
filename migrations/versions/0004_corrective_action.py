"""Classifications and corrective-action cases."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

INSTANT = sa.DateTime(timezone=True)
ROW_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def _classification() -> list[sa.Column[str]]:
    return [
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("id", "source")),
        *(sa.Column(name, sa.Text()) for name in ("failure_class", "severity", "cause")),
    ]


def upgrade() -> None:
    op.create_table(
        "classifications",
        *_classification(),
        sa.PrimaryKeyConstraint("id", "source", name=op.f("pk_classifications")),
    )
    op.create_table(
        "classification_changes",
        sa.Column("row_id", ROW_ID, nullable=False),
        *_classification(),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("at", INSTANT, nullable=False),
        sa.Column("actor", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("row_id", name=op.f("pk_classification_changes")),
    )
    op.create_index(op.f("ix_classification_changes_id_source"), "classification_changes", ["id", "source"])
    op.create_table(
        "cases",
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("id", "body", "product", "title", "state")),
        *(sa.Column(name, sa.Text()) for name in ("alert_id", "owner")),
        sa.Column("opened_at", INSTANT, nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cases")),
    )
    op.create_index(op.f("ix_cases_alert_id"), "cases", ["alert_id"])
    op.create_index(op.f("ix_cases_product"), "cases", ["product"])
    op.create_table(
        "case_changes",
        sa.Column("row_id", ROW_ID, nullable=False),
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("case_id", "body")),
        sa.PrimaryKeyConstraint("row_id", name=op.f("pk_case_changes")),
    )
    op.create_index(op.f("ix_case_changes_case_id"), "case_changes", ["case_id"])
