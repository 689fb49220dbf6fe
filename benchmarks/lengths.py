"""The compiled length-and-region kernel."""

from models import build_scenario, model_for
from services.storage import fisheries

from .measure import Result, in_own_process, side_by_side

_RUN = ["run", "king-prawn", "--preset", "procedure-8", "--set", "futures=10000", "--json"]


def _projection(futures, plain=False):
    """Procedure 6, which has triggers, with its equilibria already found."""
    model = model_for(fisheries.open_fishery("king-prawn").fishery)
    model.assessment.stock.compiled = not plain
    scenario = build_scenario(model, "procedure-6", {"futures": futures})
    model.simulate(scenario)
    return lambda: model.simulate(scenario)


def length_kernel():
    """Both may use every core. Peak memory is that of `trynet run`, equilibria included."""
    # The rest lets NumPy's BLAS threads stop spinning before the kernel's turn.
    compiled, plain, tenfold = side_by_side(
        _projection(1000), _projection(1000, plain=True), _projection(10_000), rounds=25, rest=0.3
    )
    yield Result(
        "King prawn, 1,000 futures over ten years: speed over float32 NumPy",
        plain / compiled,
        f"{compiled:.3f} s against {plain:.3f} s",
        at_least=8,
    )
    yield Result(
        "King prawn: time for ten times the futures",
        tenfold / compiled,
        f"{tenfold:.2f} s",
        at_most=11,
    )
    _, megabytes = in_own_process(f"import cli; cli.main({_RUN})")
    yield Result("King prawn: peak memory for 10,000 futures", megabytes, unit=" MB", at_most=1000)


BENCHMARKS = (length_kernel,)
