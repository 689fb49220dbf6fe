"""Risk grids and reports."""

import subprocess
import sys
import tempfile
from pathlib import Path

from models import build_scenario, performance_of
from models.evaluation.grids import risk_grids
from services.storage import fisheries

from .measure import Result, side_by_side

# Python reports every socket and every program that it starts to an audit hook.
_WATCHED_REPORT = """
import sys, cli
uses = []
watched = ("socket.connect", "socket.getaddrinfo", "subprocess.Popen")
sys.addaudithook(lambda event, about: event in watched and uses.append(about))
try:
    cli.main(["report", "tiger-prawn", "--out", sys.argv[1]])
finally:
    print(len(uses) + len({"dash", "playwright", "kaleido"} & set(sys.modules)))
"""


def risk_grid():
    """Against the same 200 scenarios, each simulated and scored in full."""
    model = fisheries.open_fishery("tiger-prawn")
    scenario = build_scenario(model, model.fishery.opening_preset)
    grids = risk_grids(model, scenario)

    def one_by_one():
        for cap in grids.caps:
            for creep in grids.creeps:
                each = scenario.model_copy(update={"effort_cap": cap, "creep_percent": creep})
                performance_of(model.simulate(each), model.fishery, each)

    together, singly = side_by_side(lambda: risk_grids(model, scenario), one_by_one, rounds=3)
    detail = f"{together:.2f} s against {singly:.2f} s"
    yield Result(
        "A risk grid of 20 by 10: time over 200 single runs", together / singly, detail, at_most=0.5
    )


def reports():
    """Importing Dash or a browser's driver counts as a use too."""
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("pdf", "pptx", "xlsx"):
            command = [sys.executable, "-c", _WATCHED_REPORT, str(Path(folder) / f"a.{ending}")]
            subprocess.check_output(command)  # the first run may list the fonts
            printed = []
            (taken,) = side_by_side(
                lambda c=command, p=printed: p.append(subprocess.check_output(c)), rounds=1
            )
            uses = int(printed[0].split()[-1])
            what = f"`trynet report`, .{ending}: browsers, programs or connections used"
            yield Result(what, uses, f"{taken:.1f} s in all", unit="", at_most=0)


BENCHMARKS = (risk_grid, reports)
