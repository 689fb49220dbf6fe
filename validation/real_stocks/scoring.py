"""Each method's answers for the real stocks, with every stock's species held out."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats

from models import Assessment, Fishery, FitOptions, InputError, build_scenario, model_for
from models.assessments.likelihood.bootstrap import bias_corrected_interval
from models.assessments.state_space.options import StateSpaceOptions
from models.assessments.state_space.outlook import FREEDOM, Calibration, Outlook
from models.assessments.state_space.posterior import Posterior
from models.assessments.state_space.priors import priors_for
from models.assessments.state_space.problem import Problem

from .stocks import AHEAD, FOLDS, on_every_core


@dataclass(frozen=True)
class Score:
    """Of draws against the truth, for a ratio whose line is 1. Errors are of logarithms."""

    answered: float
    error: float
    brier: float
    ranks: np.ndarray  # the share of each stock's draws that are under its truth

    @classmethod
    def of(cls, draws, truths):
        pairs = [(d, truth) for d, truth in zip(draws, truths, strict=True) if d is not None]
        return cls(
            len(pairs) / len(draws),
            float(np.median([abs(np.log(np.median(d) / truth)) for d, truth in pairs])),
            float(np.mean([(np.mean(d < 1) - (truth < 1)) ** 2 for d, truth in pairs])),
            np.array([np.mean(d < truth) for d, truth in pairs]),
        )

    def held(self, width):
        return float(np.mean(np.abs(self.ranks - 0.5) < width / 2))


def posterior(stock, defaults, shape, group):
    options = StateSpaceOptions(group=group, shape=shape)
    return Posterior.of(
        Problem(stock.history, options, priors_for(stock.history, options, defaults))
    )


def calibration(fits, truths) -> Calibration:
    """By maximum likelihood."""
    logs = [np.log(fit.b_over_bmsy) for fit in fits]
    medians, sds = (np.array([summary(each) for each in logs]) for summary in (np.median, np.std))

    def loss(values):
        centre, scale = Calibration(*values).centre_and_scale(medians, sds)
        return -stats.t.logpdf(np.log(truths), FREEDOM, centre, scale).sum()

    bounds = [(-1, 1), (0, 1), (0, 2), (0.05, 1)]
    found = optimize.minimize(loss, [0, 0.7, 0.7, 0.3], bounds=bounds).x
    return Calibration(*found.round(3).tolist())


def held_out_outlooks(stocks, fits):
    lines = []
    for fold in range(FOLDS):
        pairs = zip(fits, stocks, strict=True)
        others = [(fit, stock.b_over_bmsy) for fit, stock in pairs if stock.fold != fold]
        lines.append(calibration(*zip(*others, strict=True)))
    return [Outlook.of(fit, lines[stock.fold]) for fit, stock in zip(fits, stocks, strict=True)]


def change(stock, fit, outlook):
    """Through the closed loop, with a catch cap each year at the catch that was really taken."""
    settings = {"kind": "state-space", "group": stock.group, "retrospective": 0}
    model = model_for(Fishery(id="real", name=stock.name, history=stock.history, model=settings))
    model.fitted.posterior, model.fitted.outlook = fit, outlook
    steps = enumerate(stock.next_catches, start=stock.history.years[-1] + 1)
    caps = ",".join(f"{year}:{catch}" for year, catch in steps)
    levers = {"effort_cap": model.highest_cap, "catch_cap": caps, "years": AHEAD}
    outcome = model.simulate(build_scenario(model, settings=levers), beyond_horizon=False)
    return outcome.biomass[:, -1] / outcome.last_biomass


def likelihood_draws(stock):
    """Draws whose quantiles are the bias-corrected ones that the fit reports, about its best."""
    try:
        fit = Assessment(stock.history, FitOptions(retrospective=0)).fit()
    except InputError:
        return None
    draws, best = fit.draws.figures()["b_over_bmsy"], fit.optimum.figures["b_over_bmsy"]
    widths = np.linspace(0.005, 0.995, 100)
    return np.append([bias_corrected_interval(draws, best, each) for each in widths], best)


def likelihood_score(stocks) -> Score:
    return Score.of(on_every_core(likelihood_draws, stocks), [s.b_over_bmsy for s in stocks])
