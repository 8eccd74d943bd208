"""What the mapping and its audit cost on a log of 200,000 rows.

    python -m tests.benchmarks.mapped_table [CHECKOUT]

With the checkout of an earlier release, that release computes the same cells in turns with this.
"""

import json
import os
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np

from resurs_app.mapping import reading
from resurs_app.project.computing import run_analysis
from resurs_app.project.intake import Intake, destinations
from resurs_app.project.storage import new_project, read_project, write_project
from tests.benchmarks.timing import in_turns, process

POINTS, SURVEYS = 20_000, 10


def log_lines():
    """With columns that nothing uses, so that the audit has work."""
    random = np.random.default_rng(0)
    loss = random.lognormal(-2.5, 0.3, (POINTS, 1)) * np.arange(2, 2 * SURVEYS + 2, 2)
    yield "Point;Date;Nominal, mm;Min wall, mm;Wall, mm;Order;Crew"
    for (point, visit), wall in np.ndenumerate(random.normal(12 - loss, 0.05)):
        order = 400_000 + 100 * visit + point // 500
        yield f"P-{point};{2006 + 2 * visit}-06-01;12;6;{wall:.2f};{order};crew {point % 7}"


def write_projects(folder, method):
    """The project as it is imported, and the same in format 2."""
    sheet, project = folder / "log.csv", new_project()
    sheet.write_text("\n".join(log_lines()))
    chosen = next(own for own in destinations(project) if own.entry["method"] == method)
    project = Intake(project, sheet, chosen).read().applied()
    project["tables"]["log"]["meanings"] = {"Crew: words": "plain"}
    project["analyses"][0] |= {"age": 22} if method == "interval" else {}
    write_project(project, folder / "mapped.resurs")
    tables = {
        name: {"columns": table["columns"], "rows": table["rows"]}
        for name, table in project["tables"].items()
    }
    (folder / "plain.resurs").write_text(json.dumps({**project, "format": 2, "tables": tables}))
    return folder / "mapped.resurs", folder / "plain.resurs"


def audit_share(path):
    project = read_project(path)

    def audited():
        assert run_analysis(project, project["analyses"][0], path.parent).answer

    def bare():
        with patch.object(reading, "_audited", lambda register: register):
            audited()

    with_it, without = in_turns(audited, bare, rounds=3)
    print(f"  the audit adds {with_it / without - 1:.0%} to {without:.1f} s")


def against(checkout, mapped, plain):
    folders = (str(checkout / name) for name in ("app", "engine", "resources"))
    run = sys.executable, "-m", "resurs_app", "run", "--json"
    earlier = {**os.environ, "PYTHONPATH": os.pathsep.join(folders)}
    now, then = in_turns(process(*run, mapped), process(*run, plain, env=earlier), rounds=3)
    print(f"  resurs run takes {now:.1f} s, {now / then:.2f} of the earlier release's time")


def main():
    for method in ("interval", "trend"):
        with tempfile.TemporaryDirectory() as folder:
            print(method)
            mapped, plain = write_projects(Path(folder), method)
            audit_share(mapped)
            for checkout in sys.argv[1:]:
                against(Path(checkout).resolve(), mapped, plain)


if __name__ == "__main__":
    main()
