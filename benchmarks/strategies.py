"""Harvest rules: refits in every future, and a rule's own lever."""

import time
import tracemalloc

import numpy as np
from scipy.optimize import minimize

from models import build_scenario
from models.assessments.reassessing import LikelihoodRefit
from services.storage import fisheries

from .measure import Result
from .screens import lever_to_paint

_SAMPLE = 4  # futures, at every review
_TYPE_A_LEVEL = """async key => {
    const levers = window.dash_clientside.levers, start = performance.now();
    const high = (levers.value('hockey_high') ?? 35) + (key === 'ArrowRight' ? 1 : -1);
    levers.set({hockey_high: high});
    await new Promise(done =>
        document.querySelector('.main-charts .js-plotly-plot').once('plotly_afterplot', done));
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def _scipy_refit(catches, years, logs, start):
    """Fox with proportional creep, in plain Python."""

    def squares(point):
        r, k, level = np.exp(point)
        path = []
        for catch in catches:
            path.append(level)
            if (level := level - r * level * np.log(level) - catch / k) <= 0:
                return 1e6 - len(path)
        ratio = logs - np.log(path)[years]
        centred = years - years.mean()
        ratio = ratio - ratio.mean() - centred * (centred @ ratio) / (centred @ centred)
        return ratio @ ratio

    return minimize(squares, start, method="Nelder-Mead", options={"xatol": 1e-5, "fatol": 1e-8})


def refits():
    """The tiger prawn's, under the hockey stick. Trynet's time is the whole projection.

    SciPy's Nelder-Mead refits four futures at every review, from the same starts, and its time is
    scaled to all. They agree if each parameter's log is within 0.02.
    """
    model, reviews = fisheries.open_fishery("tiger-prawn"), []
    levers = {"rule": "hockey-stick", "assessment": "refit", "review_every_years": 3, "years": 30}
    scenario, usual = build_scenario(model, settings=levers), LikelihoodRefit.__call__
    model.simulate(scenario, beyond_horizon=False)
    start = time.perf_counter()
    outcome = model.simulate(scenario, beyond_horizon=False)
    ours = time.perf_counter() - start

    def noted(refit, index, catch):
        problem, targets, catches = refit.problem(index, catch)
        before = np.resize(refit.points, (_SAMPLE, 4))
        estimate = usual(refit, index, catch)
        reviews.append((problem.data.year, targets, catches, before, refit.points))
        return estimate

    LikelihoodRefit.__call__ = noted
    tracemalloc.start()
    model.simulate(scenario, beyond_horizon=False)
    megabytes, LikelihoodRefit.__call__ = tracemalloc.get_traced_memory()[1] / 1e6, usual
    tracemalloc.stop()
    start, agree = time.perf_counter(), []
    for years, targets, catches, before, after in reviews:
        for at in range(_SAMPLE):
            found = _scipy_refit(catches[:, at].tolist(), years, targets[:, at], before[at, :3])
            agree.append(np.allclose(found.x, after[at, :3], atol=0.02))
    theirs = (time.perf_counter() - start) * scenario.futures / _SAMPLE
    failed = int(outcome.watched["failed"].sum())
    yield Result(
        "1,000 futures over 30 years, refitted every third year: speed over a loop of SciPy fits",
        theirs / ours,
        f"{ours:.2f} s against {theirs:.0f} s; {failed} of {len(reviews) * 1000:,} refits failed",
        at_least=50,
    )
    yield Result(
        "Those refits that SciPy agrees with", 100 * np.mean(agree), f"of {len(agree)}", "%"
    )
    yield Result("Their peak memory, beyond the program's own", megabytes, unit=" MB", at_most=1000)


def rule_lever():
    address = "tiger-prawn&rule=hockey-stick&hockey_high=35"
    yield from lever_to_paint(address, "A rule's breakpoint", 1.3, None, move=_TYPE_A_LEVEL)


BENCHMARKS = (refits, rule_lever)
