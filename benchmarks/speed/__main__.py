"""The service's speed as ratios to baselines in the same run: python -m benchmarks.speed --help."""

import argparse
import contextlib
import tempfile
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.speed import fairness, freshness, growth, imports, ingest
from benchmarks.speed.rig import Rig
from harness.servers.postgres import Postgres

WORKS = {
    work.__name__: work
    for work in (
        ingest.batches,
        ingest.kafka,
        ingest.single_posts,
        ingest.latency,
        imports.imports,
        growth.script,
        freshness.freshness,
        growth.growth,
        freshness.daily_round,
        fairness.fairness,
    )
}
DATABASES = ("sqlite", "postgres")

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--only", nargs="+", choices=WORKS, default=WORKS)
parser.add_argument("--databases", nargs="+", choices=DATABASES, default=DATABASES)
parser.add_argument("--scale", type=float, default=1.0, help="Shrinks every size, for a quick look.")
options = parser.parse_args()
threadpool_limits(1)

for database in options.databases:
    server = Postgres(durable=True) if database == "postgres" else contextlib.nullcontext()
    with tempfile.TemporaryDirectory(prefix="warrantywatch-speed-") as folder, server as postgres:
        rig = Rig(Path(folder), postgres, options.scale)
        print(f"\n{database}\n\n| Work | Ours | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|")
        for name in options.only:
            for row in WORKS[name](rig):
                print(row, flush=True)
        if rig.peaks_mb:
            print(f"Peak memory of a service process: {max(rig.peaks_mb):.0f} MB; the target is under 500.")
