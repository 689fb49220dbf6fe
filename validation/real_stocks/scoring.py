"""Each method's answers for the real stocks, with every stock's species held out."""

from dataclasses import dataclass

import numpy as np

from models import Assessment, Fishery, FitOptions, InputError, build_scenario, model_for
from models.assessments.likelihood.bootstrap import bias_corrected_interval
from models.assessments.state_space.options import StateSpaceOptions
from models.assessments.state_space.outlook import Calibration, Outlook
from models.assessments.state_space.priors import Defaults

from .fits import Fit, posterior
from .stocks import AHEAD, on_every_core

_DRAWS = 4000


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


def trial(stock, priors: Defaults, line: Calibration, shape: str, group: str | None):
    """The fit and its outlook, as the product makes them."""
    fit = posterior(stock, priors, StateSpaceOptions(group=group, shape=shape))
    return fit, Outlook.of(fit, line)


def earlier_draws(fit: Fit, priors: Defaults, line: Calibration):
    """Of what the answer for an earlier end year should be, with that answer's own error."""
    rng = np.random.default_rng(1)
    centre, scale = line.centre_and_scale(*fit.median_and_sd(priors))
    logs = centre + scale * rng.standard_t(line.freedom, _DRAWS)
    return np.exp(logs + rng.normal(0, fit.stock.answer_error, _DRAWS))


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
