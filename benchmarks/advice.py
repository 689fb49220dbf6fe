"""The yearly advice: the table of catch options and a rebuilding search, over one projection."""

from threadpoolctl import threadpool_limits

from models import build_scenario
from models.evaluation.catch_options import catch_options
from models.evaluation.rebuilding import rebuilding
from services.storage import fisheries

from .measure import Result, side_by_side

# The king prawn is at its target, which is raised so that there is something to rebuild.
FISHERIES = {"tiger-prawn": {}, "groundfish": {}}
FISHERIES |= {name: {"target_percent": 60} for name in ("king-prawn-delay", "king-prawn")}


def _times(model, scenario):
    jobs = (
        lambda: model.simulate(scenario),
        lambda: catch_options(model, scenario),
        lambda: rebuilding(model, scenario),
    )
    with threadpool_limits(1, "blas"):  # as in the server
        side_by_side(*jobs, rounds=1)
        return side_by_side(*jobs, rounds=15)


def yearly_advice():
    """Against the status quo's whole projection of 1,000 futures.

    Rebuilding is the search for Tmin and every plan, without their profit.
    """
    for name, levers in FISHERIES.items():
        model = fisheries.open_fishery(name)
        one, options, plans = _times(model, build_scenario(model, settings=levers))
        for what, taken, goal in (("catch options", options, 3), ("rebuilding", plans, 15)):
            yield Result(
                f"{model.fishery.name}: {what}, over one projection",
                taken / one,
                f"{1000 * taken:,.0f} ms against {1000 * one:,.0f} ms",
                at_most=goal,
            )


BENCHMARKS = (yearly_advice,)
