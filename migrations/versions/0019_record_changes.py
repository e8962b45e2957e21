"""The log by which kept records catch up, and the replicas that share out the products."""

import sqlalchemy as sa
from alembic import op

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    op.add_column("products", sa.Column("data_stamp", sa.BigInteger, nullable=True))
    op.create_table(
        "record_changes",
        sa.Column("product", sa.Text, nullable=False),
        sa.Column("data_version", sa.BigInteger, nullable=False),
        sa.Column("rise", sa.BigInteger, nullable=False),
        sa.Column("records", sa.Integer, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("product", "data_version", name="pk_record_changes"),
    )
    op.create_table(
        "schedulers",
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("alive_until", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("owner", name="pk_schedulers"),
    )
