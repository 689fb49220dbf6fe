"""Can a delay-difference fit be trusted? The same checklist as the annual model's."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...basics.figures import percent
from ...basics.language import listed, noted, with_marks
from ...populations.delay.dynamics import catch_of
from ..checks import converged, enough_years, hindcast, mohns_rho, runs_test
from ..evidence import Peel, Progress, Retrospective
from ..likelihood.diagnostics import largest_fall
from ..retrospective import summed_up
from ..status import Finding
from .fit import Optimum, Problem

_LEARNT = 0.7  # an estimate whose sd is still this share of its prior's has learnt little


def retrospective(problem: Problem, best: Optimum, progress: Progress) -> Retrospective:
    """Each peel starts from the full fit. It forecasts the next year's catch rate, given effort."""
    record, peels, misses = problem.record, [], []
    full = problem.course(best.point[:, None]).biomass.mean(axis=1)[:, 0]
    for count in range(1, min(problem.settings.retrospective, len(record.years) - 4) + 1):
        last = len(record.years) - 1 - count
        year = int(record.years[last])
        done = count / problem.settings.retrospective
        progress(done, f"Refitting without the years after {year}")
        shorter, longer = (problem.without_last(n) for n in (count, count - 1))
        if shorter.names != problem.names or not shorter.seen[-1].any():
            peels.append(Peel(year, None, failure="too little is left"))
            continue
        peeled = shorter.climb(best.point[:-count], best.sigma, best.correlation)
        if peeled.on_bound or not peeled.converged:
            failure = "it ran to a bound" if peeled.on_bound else "it did not settle"
            peels.append(Peel(year, None, failure=failure))
            continue
        ahead = np.append(peeled.point, 0)[:, None]
        made, effort = longer.course(ahead), longer.effort(ahead).sum(axis=1)[:, 0]
        error = made.biomass[last, :, 0].mean() / full[last] - 1
        peels.append(Peel(year, made.depletion[:-1, 0], float(error)))
        if (seen := longer.record.catch.sum(axis=1)[-2:]).all():
            predicted = catch_of(made.biomass, made.fishing)[-1].sum()
            misses.append((np.log(seen[1] / predicted), np.diff(np.log(seen / effort[-2:]))[0]))
    return summed_up(peels, misses)


def _either(levels: list[float]) -> str:
    return listed([percent(level) for level in levels], "or")


def findings(
    problem: Problem, optima: list[Optimum], best: Optimum, looking_back: Retrospective
) -> Iterator[Finding]:
    def check(
        name: str, holds: bool, passed: str, fault: str, remedy: str, fails: bool = False
    ) -> Finding:
        if holds:
            return Finding(name, "pass", passed)
        return Finding(name, "failure" if fails else "warning", fault, remedy)

    simpler = "Try constant catchability, no creep, or a stock that starts unfished."
    yield converged(best.converged, simpler)
    yield check(
        "bounds",
        not best.on_bound,
        "No estimate sits on a bound.",
        noted("The fit ran to a bound, so the bound set the answer and the data did not."),
        simpler,
        True,
    )
    catch = problem.record.catch.sum(axis=1)
    effort = problem.effort(best.point[:, None]).sum(axis=1)[:, 0]
    yield enough_years(int(np.count_nonzero(catch)))
    fall = largest_fall(np.log(catch[catch > 0] / effort[catch > 0]))
    yield check(
        "contrast",
        fall > 0.05,
        f"The yearly catch rate has fallen by as much as {percent(fall)}.",
        noted(
            "The yearly catch rate never falls, so the data do not show how much fishing "
            "the stock can bear."
        ),
        "Add years in which it fell, or allow for creep.",
        True,
    )
    rivals = [each.depletion for each in optima if each is not best]
    yield check(
        "rival",
        not rivals,
        "No other story fits the data nearly as well.",
        noted(
            "Another story fits about as well: the stock at {levels} of unfished.",
            levels=partial(_either, rivals),
        ),
        "Try each decision under each story (the lever 'optimum').",
    )
    chance = runs_test(problem.misfits(best.point[:, None])[:, 0])
    yield check(
        "runs",
        chance >= 0.05,
        f"The misfits look random (runs test, p = {chance:.2f}).",
        noted(
            "The misfits come in runs (a correlation of {figure} from one period to the "
            "next). The ranges allow for that, but not for a wrong model.",
            figure=partial(with_marks, f"{best.correlation:.1f}"),
        ),
        "Try seasonal catchability, or another form of creep.",
    )
    learnt = np.linalg.norm(best.root[(at := problem.names.index("steepness"))]) / problem.sds[at]
    yield check(
        "steepness",
        learnt < _LEARNT,
        "The data say how recruitment follows spawning.",
        noted(
            "The data say little of how recruitment follows spawning, so MSY rests on the "
            "prior for steepness."
        ),
        "Try your decision with a lower steepness too.",
    )
    yield mohns_rho(looking_back)
    yield hindcast(looking_back)
