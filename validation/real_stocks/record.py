"""Learns the defaults and the outlook, writes them to models/, and describes their record."""

from dataclasses import asdict
from pprint import pformat

import numpy as np
from matplotlib.figure import Figure

from ..figure import ROOT
from .learning import informed_draws, learn
from .scoring import Score, calibration, change, held_out_outlooks, likelihood_score, posterior
from .stocks import FOLDS, on_every_core, stocks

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
# How often the outlook's 80% range, or maximum likelihood's 95% range, held the agency's figure.
HELD = {held}
'''
_OUTLOOK, _OWN, _OLD = "**The outlook**", "The posterior itself", "Maximum likelihood (`annual`)"


def real_stocks() -> str:
    real = stocks()
    truths, informed = [each.b_over_bmsy for each in real], on_every_core(informed_draws, real)
    pairs = list(zip(real, informed, strict=True))
    by_fold = [
        learn(*zip(*(pair for pair in pairs if pair[0].fold != fold), strict=True))
        for fold in range(FOLDS)
    ]

    def trial(shape, told_group=True):
        settings = [(s, by_fold[s.fold], shape, s.group if told_group else None) for s in real]
        fits = on_every_core(posterior, *zip(*settings, strict=True))
        outlooks = held_out_outlooks(real, fits)
        settled = zip(outlooks, (fit.convergence.is_enough() for fit in fits), strict=True)
        score = Score.of([each.b_over_bmsy[-1] if ok else None for each, ok in settled], truths)
        return fits, outlooks, score

    trials = {shape: trial(shape) for shape in ("fox", "schaefer", "pella")}
    fits, outlooks, _ = trials["fox"]
    scores = {
        _OUTLOOK: trials["fox"][2],
        "The outlook, with no `--group`": trial("fox", told_group=False)[2],
        "The outlook, Schaefer": trials["schaefer"][2],
        "The outlook, Pella-Tomlinson": trials["pella"][2],
        _OWN: Score.of([fit.b_over_bmsy for fit in fits], truths),
        _OLD: likelihood_score(real),
    }
    held = {shape: round(each[2].held(0.8), 2) for shape, each in trials.items()}
    lines = {shape: tuple(calibration(each[0], truths)) for shape, each in trials.items()}
    (ROOT / "models" / "assessments" / "learned.py").write_text(
        _LEARNED.format(
            count=len(real),
            priors=pformat(asdict(learn(real, informed)), sort_dicts=False),
            calibrations=pformat(lines),
            held=held | {"likelihood": round(scores[_OLD].held(0.95), 2)},
        ),
        encoding="utf-8",
    )
    _plot({name: scores[name] for name in (_OUTLOOK, _OWN, _OLD)})
    changes = [each.change for each in real]
    ahead = Score.of(on_every_core(change, real, fits, outlooks), changes)
    return _section(scores, ahead, np.array(truths), np.array(changes), outlooks)


def _row(name, score):
    held = f"{score.held(0.8):.0%} | {score.held(0.95):.0%}"
    return f"| {name} | {score.answered:.0%} | {score.error:.3f} | {held} | {score.brier:.3f} |"


def _section(scores, ahead, truths, changes, outlooks) -> str:
    rows = "\n".join(_row(*each) for each in scores.items())
    one_guess = np.median(np.abs(np.log(truths / np.median(truths))))
    low = [np.median(o.b_over_bmsy[-1]) for o, t in zip(outlooks, truths, strict=True) if t < 0.5]
    return f"""## The record on real stocks

These are {len(truths)} stocks from the RAM Legacy Stock Assessment Database (Ricard, Minto, Jensen
and Baum 2012), each with a B/Bmsy from its agency's own assessment. Each is fitted with `--group`
and no other setting. The stocks are split into {FOLDS} folds by species, and the priors and the
calibration that a stock meets are learned from the other folds.

**The index is simulated**: it is the assessment's biomass with 20% error, and no creep, so it is
kinder than a real one. **The answer is itself an estimate**, often of spawning biomass.

| | Answered | Median \\|ln error\\| | In the 80% range | In the 95% range | Brier score |
|---|--:|--:|--:|--:|--:|
| **B/Bmsy:** one guess for all stocks | | {one_guess:.3f} | | | |
{rows}
| **Biomass five years on:** no change | | {np.median(np.abs(np.log(changes))):.3f} | | | |
{_row("Projected from the outlook, given the catches", ahead)}

The Brier scores are for "under Bmsy" and for "lower". A fit whose sampler fails is no answer.

![How often each method's ranges held the agency's figure](images/calibration.png)

The form of the outlook and of the priors was chosen from about twenty that were scored on these
same folds, so expect slightly worse figures on other stocks. These stocks are better watched than
most, and few are short-lived. The outlook flatters the worst of them: of the {len(low)} that were
under half of Bmsy, it puts {sum(each < 0.5 for each in low)} there, and \
{sum(each < 1 for each in low)} under Bmsy. That is why a risk is
judged by the worse of the outlook and the fit.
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
