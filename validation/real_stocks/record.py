"""Learns the defaults and the outlook, writes them to models/, and describes their record."""

from dataclasses import asdict
from functools import cache
from itertools import repeat
from pprint import pformat

import numpy as np
from matplotlib.figure import Figure

from models.assessments.state_space.priors import Defaults

from ..figure import ROOT
from .calibrating import Cases, Folds, calibration
from .fits import fitted
from .learning import informed_draws, learn
from .scoring import Score, change, earlier_draws, likelihood_score, trial
from .stocks import FOLDS, ended_earlier, on_every_core, stocks

_LEARNED = '''"""What the real stocks taught.

`python -m validation.report real_stocks` writes this file. The stocks are from the RAM Legacy
Stock Assessment Database (Ricard, Minto, Jensen and Baum 2012).
"""

from typing import Any

# fmt: off
STOCKS = {count}
# The fields of `state_space.priors.Defaults`.
PRIORS: dict[str, Any] = (
{priors}
)
# The fields of `state_space.outlook.Calibration`, by shape.
CALIBRATIONS = (
{calibrations}
)
# How often the outlook's 80% range, or maximum likelihood's 95% range, held the agency's figure,
# for species that the method had not learned from.
HELD = {held}
'''
_SHAPES, _ALL = ("fox", "schaefer", "pella"), frozenset(range(FOLDS))
_DESIGNED_ON = 166  # the first stocks, on which the form of the method was settled
_OUTLOOK, _OWN, _OLD = "**The outlook**", "The posterior itself", "Maximum likelihood (`annual`)"


def real_stocks() -> str:
    real = stocks()
    earlier = [each for stock in real for each in ended_earlier(stock)]
    truths, informed = [each.b_over_bmsy for each in real], on_every_core(informed_draws, real)

    @cache
    def priors(folds: Folds) -> Defaults:
        pairs = zip(real, informed, strict=True)
        return learn(*zip(*(pair for pair in pairs if pair[0].fold in folds), strict=True))

    fits, lines = {}, {}
    for shape in _SHAPES:
        fits[shape] = on_every_core(fitted, real + earlier, repeat(priors(_ALL)), repeat(shape))
        cases_under = cache(lambda folds, shape=shape: Cases.of(fits[shape], priors(folds)))
        for folds in {_ALL, *map(_others, real)}:
            lines[shape, folds] = calibration(cases_under, folds)

    def method(stock, shape="fox"):
        """All that this stock is scored by was learned without its species."""
        return priors(_others(stock)), lines[shape, _others(stock)]

    def held_out(shape, told_group=True):
        settings = [(s, *method(s, shape), shape, s.group if told_group else None) for s in real]
        return on_every_core(trial, *zip(*settings, strict=True))

    trials = {shape: held_out(shape) for shape in _SHAPES}
    outer = {shape: _score(each, truths) for shape, each in trials.items()}
    posteriors, outlooks = zip(*trials["fox"], strict=True)
    scores = {
        _OUTLOOK: outer["fox"],
        f"The outlook, on the {len(real) - _DESIGNED_ON} stocks that came after its design": _score(
            trials["fox"][_DESIGNED_ON:], truths[_DESIGNED_ON:]
        ),
        "The outlook, with no `--group`": _score(held_out("fox", told_group=False), truths),
        "The outlook, Schaefer": outer["schaefer"],
        "The outlook, Pella-Tomlinson": outer["pella"],
        f"The outlook, at {len(earlier)} earlier end years": Score.of(
            [earlier_draws(fit, *method(fit.stock)) for fit in fits["fox"][len(real) :]],
            [each.b_over_bmsy for each in earlier],
        ),
        _OWN: Score.of([fit.b_over_bmsy for fit in posteriors], truths),
        _OLD: likelihood_score(real),
    }
    held = {shape: round(score.held(0.8), 2) for shape, score in outer.items()}
    (ROOT / "models" / "assessments" / "learned.py").write_text(
        _LEARNED.format(
            count=len(real),
            priors=pformat(asdict(priors(_ALL)), sort_dicts=False),
            calibrations=pformat({shape: tuple(lines[shape, _ALL]) for shape in _SHAPES}),
            held=held | {"likelihood": round(scores[_OLD].held(0.95), 2)},
        ),
        encoding="utf-8",
    )
    _plot({name: scores[name] for name in (_OUTLOOK, _OWN, _OLD)})
    changes = [each.change for each in real]
    ahead = Score.of(on_every_core(change, real, posteriors, outlooks), changes)
    return _section(real, scores, ahead, outlooks)


def _others(stock) -> Folds:
    return _ALL - {stock.fold}


def _score(trials, truths) -> Score:
    draws = [o.b_over_bmsy[-1] if fit.convergence.is_enough() else None for fit, o in trials]
    return Score.of(draws, truths)


def _row(name, score):
    held = f"{score.held(0.8):.0%} | {score.held(0.95):.0%}"
    return f"| {name} | {score.answered:.0%} | {score.error:.3f} | {held} | {score.brier:.3f} |"


def _section(real, scores, ahead, outlooks) -> str:
    truths, changes = np.transpose([(each.b_over_bmsy, each.change) for each in real])
    species = len({each.species for each in real})
    rows = "\n".join(_row(*each) for each in scores.items())
    one_guess = np.median(np.abs(np.log(truths / np.median(truths))))
    low = [np.median(o.b_over_bmsy[-1]) for o, t in zip(outlooks, truths, strict=True) if t < 0.5]
    return f"""## The record on real stocks

These are {len(truths)} stocks of {species} species from the RAM Legacy Stock Assessment Database
(Ricard, Minto, Jensen and Baum 2012), each with a B/Bmsy from its agency's own assessment. Each is
fitted with `--group` and no other setting.

Every figure is the outer score of a nested cross-validation, in {FOLDS} folds by species. A stock
is scored by a method that was built from the other folds alone. Cross-validation among those folds
[chose its calibration](../../docs/methods.md#the-outlook), with the priors learned afresh at each
split.

**The index is simulated**: it is the assessment's biomass with 20% error, and no creep, so it is
kinder than a real one. **The answer is itself an estimate**, often of spawning biomass.

| | Answered | Median \\|ln error\\| | In the 80% range | In the 95% range | Brier score |
|---|--:|--:|--:|--:|--:|
| **B/Bmsy:** one guess for all stocks | | {one_guess:.3f} | | | |
{rows}
| **Biomass five years on:** no change | | {np.median(np.abs(np.log(changes))):.3f} | | | |
{_row("Projected from the outlook, given the catches", ahead)}

The Brier scores are for "under Bmsy" and for "lower". A fit whose sampler fails is no answer.

![How often each method's ranges held the agency's figure](../../docs/images/calibration.png)

The earlier end years are 5 and 10 years before the last. The agency's figure for those is not in
the data, so it is the last year's, times the index's change. That assumes the same Bmsy, and has a
log SD of 0.28. The fit is not shown that year's index. The row's ranges and errors include that SD.

Not everything could be held out. The model, the outlook's straight line and the way in which priors
are learned were settled on 166 of these stocks. The rule for widening was added because ranges that
held 80% of those held only about 70% of other species' stocks.
So on other stocks, expect something between the first two rows of the outlook.

These stocks are better watched than most, and few are short-lived. The outlook flatters the worst
of them: of the {len(low)} that were under half of Bmsy, it puts {sum(each < 0.5 for each in low)} \
there, and {sum(each < 1 for each in low)} under Bmsy. That is why a
risk is judged by the worse of the outlook and the fit.
"""


def _plot(scores) -> None:
    figure = Figure(figsize=(5.4, 4.4), dpi=120, layout="constrained")
    axes, widths = figure.subplots(), np.linspace(0, 0.95, 20)
    axes.plot([0, 100], [0, 100], ":", color="grey", label="Just right")
    for (name, score), colour in zip(
        scores.items(), ("#0a5aa6", "#5c6670", "#b23a06"), strict=True
    ):
        held = [100 * score.held(width) for width in widths]
        axes.plot(
            100 * widths, held, "o-", ms=3, color=colour, label=name.strip("*").split(" (")[0]
        )
    axes.set(xlabel="Width of the range, %", ylabel="Stocks whose agency figure it held, %")
    axes.set_title("B/Bmsy of real stocks, with simulated indices", fontsize=11)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(ROOT / "docs" / "images" / "calibration.png")
