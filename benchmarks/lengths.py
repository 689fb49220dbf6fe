"""The compiled length-and-region kernel."""

import subprocess
import sys

from models import build_scenario, model_for
from services.storage import fisheries

from .measure import Result, side_by_side

_PEAK_MEMORY = """
import pathlib, re, resource, cli
try:
    cli.main(["run", "king-prawn", "--preset", "procedure-8", "--set", "futures=10000", "--json"])
finally:
    # Linux's ru_maxrss starts from the peak of the process that started this one.
    if (status := pathlib.Path("/proc/self/status")).exists():
        print(1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1]))
    else:
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def _projection(futures, plain=False):
    """Procedure 6, which has triggers, with its equilibria already found."""
    model = model_for(fisheries.open_fishery("king-prawn").fishery)
    model.assessment.stock.compiled = not plain
    scenario = build_scenario(model, "procedure-6", {"futures": futures})
    model.simulate(scenario)
    return lambda: model.simulate(scenario)


def length_kernel():
    # The rest lets NumPy's BLAS threads stop spinning before the kernel's turn.
    compiled, plain, tenfold = side_by_side(
        _projection(1000), _projection(1000, plain=True), _projection(10_000), rounds=7, rest=0.3
    )
    yield Result(
        "King prawn, 1,000 futures over ten years: speed over float32 NumPy",
        plain / compiled,
        f"{compiled:.3f} s against {plain:.3f} s",
        at_least=6,
    )
    yield Result(
        "King prawn: time for ten times the futures",
        tenfold / compiled,
        f"{tenfold:.2f} s",
        at_most=11,
    )
    printed = subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY], text=True)
    megabytes = int(printed.split()[-1]) / 1e6
    yield Result("King prawn: peak memory for 10,000 futures", megabytes, unit=" MB", at_most=1000)


BENCHMARKS = (length_kernel,)
