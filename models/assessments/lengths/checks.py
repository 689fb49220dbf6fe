"""The checks on a calibration. Each gives one sentence and one remedy."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ...basics.figures import number, percent
from ...basics.language import noted, with_marks
from ..checks import enough_years, runs_test
from ..evidence import Calibrated, Parameter
from ..state_space.convergence import Convergence
from ..status import Finding
from .posterior import DIFFERING_R_HAT, MOST_DIVERGED, Posterior
from .record import Record

_FEWEST_EFFECTIVE = 200
_UNMIXED_R_HAT, _UNMIXED_EFFECTIVE = 1.2, 30
_LITTLE_LEARNED = 0.25
_SMALL_SAMPLE = 10
_MAIN = ("steepness_logit", "natural_mortality")


def findings(
    record: Record, fit: Calibrated, posterior: Posterior, mixed: Convergence
) -> Iterator[Finding]:
    """`mixed` is the convergence of what decisions rest on."""
    yield enough_years(len({month // 12 for each in record.series for month in each.month}))
    yield _sampler(mixed, float(posterior.diverged.mean()))
    yield from _minor_parameters(fit)
    yield _searches(posterior)
    yield _catches(fit)
    yield _explained(fit)
    yield _runs(fit)
    yield _sizes(fit)
    yield from _priors(fit)
    yield _start(record)
    for note in record.notes:
        yield Finding("data", "warning", note, "Check that this is meant.")


def _listed(parameters: list[Parameter]) -> str:
    return "; ".join(f"“{each.label}”" for each in parameters)


def _sampler(mixed: Convergence, diverged: float) -> Finding:
    figures = noted(
        "(R̂ {r_hat}; {count} effective draws of {total}; {share} of paths diverged).",
        r_hat=partial(with_marks, f"{mixed.r_hat:.2f}"),
        count=partial(number, mixed.effective, 2),
        total=partial(with_marks, f"{mixed.draws:,}"),
        share=partial(percent, diverged),
    )
    remedy = "Raise model.calibration.draws, or narrow the priors that the data do not inform."
    if not mixed.r_hat <= _UNMIXED_R_HAT or mixed.effective < _UNMIXED_EFFECTIVE:
        return Finding(
            "sampler",
            "failure",
            noted("The sampler's chains disagree {figures}", figures=figures),
            remedy,
        )
    if not mixed.is_enough(_FEWEST_EFFECTIVE) or diverged > MOST_DIVERGED:
        return Finding(
            "sampler",
            "warning",
            noted("The intervals' ends are rough {figures}", figures=figures),
            remedy,
        )
    return Finding("sampler", "pass", f"The sampler's {mixed.chains} chains agree {figures}")


def _minor_parameters(fit: Calibrated) -> Iterator[Finding]:
    if unmixed := [each for each in fit.parameters if each.r_hat > DIFFERING_R_HAT]:
        yield Finding(
            "mixing",
            "warning",
            noted("The chains differ on {parameters}.", parameters=_listed(unmixed)),
            "Do not quote those intervals. Narrow their priors, or ask for more draws.",
        )


def _searches(posterior: Posterior) -> Finding:
    behind = posterior.misfits - posterior.misfits.min()
    if (same := int((behind < 1).sum())) == len(behind):
        return Finding("starts", "pass", f"All {same} searches found the same best fit.")
    return Finding(
        "starts",
        "warning",
        noted(
            "Only {count} of {total} searches found the best fit, so a better one may exist.",
            count=same,
            total=len(behind),
        ),
        "Calibrate again from other first guesses, and compare.",
    )


def _catches(fit: Calibrated) -> Finding:
    if fit.missed_catch < 0.01:
        return Finding("catches", "pass", "The stock can give the catches on record.")
    return Finding(
        "catches",
        "failure" if fit.missed_catch > 0.05 else "warning",
        noted(
            "The stock falls short of one year's catch by {share}.",
            share=partial(percent, fit.missed_catch),
        ),
        "Check the units, and that recruits or movement reach each region when it is fished.",
    )


def _explained(fit: Calibrated) -> Finding:
    """Against a level line through each series' logarithms."""
    left = sum(float(each.residuals @ each.residuals) for each in fit.series)
    whole = sum(float(np.log(each.observed).var()) * len(each.observed) for each in fit.series)
    if left < whole:
        sentence = f"The model explains {percent(1 - left / whole)} of the indices' variation."
        return Finding("explained", "pass", sentence)
    return Finding(
        "explained",
        "failure",
        noted("The model follows the indices no better than a level line does."),
        "Check the growth, the movement and the months of the tables.",
    )


def _runs(fit: Calibrated) -> Finding:
    """The worst series' chance, multiplied by their number (Bonferroni)."""
    chances = [runs_test(each.residuals) * len(fit.series) for each in fit.series]
    if (least := min(*chances, 1)) >= 0.05:
        return Finding("runs", "pass", f"The misfits look random (runs test, p = {least:.2f}).")
    names = [each.name for each, chance in zip(fit.series, chances, strict=True) if chance < 0.05]
    return Finding(
        "runs",
        "warning",
        noted(
            "The model sits above or below the index for months on end in {names}, so its "
            "intervals are too narrow.",
            names=", ".join(names),
        ),
        "Look for a change in gear, grounds or reporting there.",
    )


def _sizes(fit: Calibrated) -> Finding:
    if not fit.sizes:
        return Finding(
            "sizes",
            "warning",
            noted(
                "There are no lengths or grades, so the sizes caught rest mostly on their priors."
            ),
            "Add some, or state selection with a narrow se.",
        )
    if poor := [each.name for each in fit.sizes if np.median(each.effective) < _SMALL_SAMPLE]:
        return Finding(
            "sizes",
            "warning",
            noted(
                "The sizes fit poorly in {names}: a sample there is worth under {count} animals.",
                names=", ".join(dict.fromkeys(poor)),
                count=_SMALL_SAMPLE,
            ),
            "Check the growth and the unit of length, or give that region its own selection.",
        )
    usual = np.median(np.concatenate([each.effective for each in fit.sizes]))
    sentence = f"A usual sample of sizes fits as well as {number(usual, 2)} random animals would."
    return Finding("sizes", "pass", sentence)


def _priors(fit: Calibrated) -> Iterator[Finding]:
    if odd := [p for p in fit.parameters if abs(p.median - p.prior[0]) > 2.5 * p.prior[1]]:
        remedy = "Check that estimate and its unit, or widen its se."
        yield Finding(
            "conflict",
            "warning",
            noted("The data fight the prior on {parameters}.", parameters=_listed(odd)),
            remedy,
        )
    main = [each for each in fit.parameters if each.key in _MAIN]
    if believed := [each for each in main if each.learned < _LITTLE_LEARNED]:
        sentence = noted(
            "The data add little to the prior on {parameters}.", parameters=_listed(believed)
        )
        yield Finding("priors", "warning", sentence, "Try your decision under another prior too.")
    elif main:
        yield Finding("priors", "pass", f"The data narrow the prior on {_listed(main)}.")


def _start(record: Record) -> Finding:
    catch, first = record.by_year(record.catch).sum(axis=(1, 2)), record.years[0]
    if (share := catch[:2].mean() / catch.max()) < 0.35:
        sentence = f"The catches start small, as they should if fishing began in {first}."
        return Finding("start", "pass", sentence)
    return Finding(
        "start",
        "warning",
        noted(
            "The stock is taken to be unfished until {year}, but its first catches are "
            "already {share} of the largest. If it was fished before, its level here is "
            "wrong.",
            year=first,
            share=partial(percent, share),
        ),
        "Add the earlier catches, however rough.",
    )
