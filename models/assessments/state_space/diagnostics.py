"""Can the posterior be trusted? Weak data give wide ranges, so only the sampler can fail."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ...basics.figures import number, percent
from ...basics.language import noted, with_marks
from ..checks import agreement, enough_years, hindcast, mohns_rho, random_misfits
from ..evidence import Retrospective, Story, Update
from ..status import Finding, msy_interval_finding
from .convergence import FEWEST_EFFECTIVE, Convergence
from .posterior import Posterior
from .problem import Problem

MOSTLY_BELIEF = noted(
    "There is no index, so this answer is mostly your own belief about the stock. "
    "Catches alone cannot test it."
)
_LITTLE_LEARNED = 0.2
_SURPRISING = 2.5  # prior SDs
_HIGH_PROCESS_ERROR = 0.3


def diagnose(
    problem: Problem,
    fit: Posterior,
    learned: Mapping[str, Update],
    looking_back: Retrospective,
    stories: tuple[Story, ...],
) -> tuple[Finding, ...]:
    low, msy, high = np.quantile(fit.figures()["msy"], [0.025, 0.5, 0.975])
    checks = [msy_interval_finding((low, high), msy), *_conflicts(problem, fit)]
    if len(data := problem.data):
        misfits = np.median(fit.misfits, axis=1)
        checks += [
            enough_years(len(set(data.year))),
            _taught(learned["depletion"].learned),
            _process_error(float(np.median(fit.process_error))),
            *_stories(stories),
            random_misfits(data, misfits),
            *agreement(data, np.log(np.median(fit.levels, axis=1))[data.year] + misfits),
            mohns_rho(looking_back),
            hindcast(looking_back),
        ]
    else:
        remedy = "Add effort or an index, and try other beliefs until then."
        checks.append(Finding("belief", "warning", MOSTLY_BELIEF, remedy))
    softened = (replace(c, verdict="warning") if c.verdict == "failure" else c for c in checks)
    return (_sampler(fit.convergence), *softened)


def _sampler(reached: Convergence) -> Finding:
    figures = noted(
        "R-hat {r_hat}; {count} effective draws",
        r_hat=partial(with_marks, f"{reached.r_hat:.3f}"),
        count=partial(with_marks, f"{reached.effective:,.0f}"),
    )
    if reached.is_enough():
        return Finding("sampler", "pass", f"The {reached.chains} chains agree ({figures}).")
    return Finding(
        "sampler",
        "failure",
        noted(
            "The sampler did not settle ({figures}, where {least} are needed).",
            figures=figures,
            least=FEWEST_EFFECTIVE,
        ),
        "Ask for more draws, fit indices that disagree one at a time, or narrow the priors.",
    )


def _conflicts(problem: Problem, fit: Posterior) -> Iterator[Finding]:
    named = {"r": fit.r, "K": fit.k, "start": fit.start, "last": fit.depletion}
    for name, draws in named.items():
        prior, median = problem.priors.get(name), float(np.median(draws))
        if prior and prior.sd and abs(np.log(median) - prior.centre) > _SURPRISING * prior.sd:
            yield Finding(
                "prior",
                "warning",
                noted(
                    "The data pull {parameter} to {figure}, far from its prior of {prior}.",
                    parameter=name,
                    figure=partial(number, median, 2),
                    prior=partial(number, np.exp(prior.centre), 2),
                ),
                "Check the kind of animal and the units, or widen that prior.",
            )


def _taught(share: float) -> Finding:
    removed = f"The data remove {percent(share)} of the prior's doubt about the stock level"
    if share >= _LITTLE_LEARNED:
        return Finding("learned", "pass", f"{removed}.")
    remedy = "Check the priors, or add years in which the stock fell or recovered."
    return Finding(
        "learned",
        "warning",
        noted(
            "The data remove {share} of the prior's doubt about the stock level, so it "
            "rests mostly on the priors.",
            share=partial(percent, share),
        ),
        remedy,
    )


def _process_error(sigma: float) -> Finding:
    size = f"Good and bad years move the stock by about {percent(sigma)} a year"
    if sigma <= _HIGH_PROCESS_ERROR:
        return Finding("process", "pass", f"{size}.")
    remedy = "Expect fishing to explain little of what happens next."
    return Finding(
        "process",
        "warning",
        noted(
            "Good and bad years move the stock by about {share} a year, more than in most stocks.",
            share=partial(percent, sigma),
        ),
        remedy,
    )


def _stories(stories: tuple[Story, ...]) -> Iterator[Finding]:
    if len(stories) > 1:
        told = " and ".join(f"{percent(s.weight)} to {percent(s.depletion)} left" for s in stories)
        sentence = f"Maximum likelihood finds rival stories. This fit gives a weight of {told}."
        yield Finding("rival", "pass", sentence)
