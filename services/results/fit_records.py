"""A fit as plain data: the JSON that `fit` prints. Scripts depend on these keys."""

from typing import Any

import numpy as np

from models.assessments.equilibrium_method import equilibrium_line
from models.assessments.evidence import Evidence, Retrospective
from models.assessments.lengths.options import KIND as CALIBRATED
from models.assessments.likelihood.assessment import Assessment, Fit
from models.assessments.status import Status, raised
from models.basics.arrays import Floats
from models.errors import InputError
from models.history import History
from models.operating_model import OperatingModel
from models.presets import build_scenario

from .records import Record, heading

_OUTLOOK = ("2.5", "10", "50", "90", "97.5")


def fit_record(model: OperatingModel) -> Record:
    evidence = model.evidence(scenario := build_scenario(model))
    if not (evidence and (evidence.retrospective or evidence.calibrated)):
        raise InputError(
            f"{model.fishery.name} runs from given estimates, so there is nothing to fit. "
            "Use run or reference."
        )
    status = model.status(scenario)
    kinds = {"annual": _likelihood, "state-space": _state_space, CALIBRATED: _calibration}
    own = kinds.get(model.fishery.model.kind, _delay)
    return {
        **heading(model.fishery),
        "model": model.fishery.model.kind,
        "first_year": int(evidence.years[0]),
        "last_year": int(evidence.years[-1]),
        **own(model),
        **_verdict(status),
        "priors": list(status.priors),
        "provisos": status.provisos,
        "retrospective": _retrospective(evidence.retrospective or Retrospective((), None, None)),
    }


def kobe_point(record: Record) -> tuple[float, float, float | None]:
    """B/Bmsy and F/Fmsy as the screens have them, and the worse chance of being under Bmsy."""
    if not (outlook := record.get("outlook")):
        return record["b_over_bmsy"], record["f_over_fmsy"], record["p_overfished"]
    chance = max(outlook["p_overfished"], record["p_overfished"])
    return outlook["b_over_bmsy"]["50"], outlook["f_over_fmsy"]["50"], chance


def _verdict(status: Status) -> Record:
    return {
        "reliable": status.reliable,
        "warnings": raised(status.findings),
        "checks": [vars(finding) for finding in status.findings],
    }


def _likelihood(model: Any) -> Record:
    assessment: Assessment = model.assessment
    best, *others = (assessment.fit(rank + 1) for rank in range(len(assessment.search.optima)))
    index = list(assessment.problem.data.names)
    return {
        "options": {**assessment.options.model_dump(), "index": index},
        **_optimum(best),
        "other_optima": [_optimum(other) for other in others],
        "aic": 2 * assessment.problem.parameters - 2 * best.optimum.log_likelihood,
        "equilibrium_method": _equilibrium_method(assessment.history),
    }


def _optimum(fit: Fit) -> Record:
    return {
        **fit.optimum.figures,
        "p_overfished": _overfished(fit.draws.figures()["b_over_bmsy"]) if fit.intervals else None,
        "sigma": fit.optimum.sigma,
        "log_likelihood": fit.optimum.log_likelihood,
        "reliable": fit.reliable,
        "warnings": raised(fit.findings),
        "intervals": {name: list(ends) for name, ends in (fit.intervals or {}).items()},
    }


def _overfished(b_over_bmsy: Floats) -> float:
    return float(np.mean(b_over_bmsy < 1))


def _interval(draws: Floats) -> list[float]:
    return list(np.quantile(draws, [0.025, 0.975]))


def _state_space(model: Any) -> Record:
    fitted, fit = model.fitted, model.fitted.posterior
    figures, names, ahead = fit.figures(), fitted.problem.data.names, fitted.outlook.b_over_bmsy[-1]

    def percentiles(draws: Floats) -> Record:
        return {key: float(np.percentile(draws, float(key))) for key in _OUTLOOK}

    errors = dict(zip(names, np.median(fit.index_errors, axis=1).tolist(), strict=True))
    return {
        "options": {**fitted.options.model_dump(), "index": list(names)},
        **{name: float(np.median(draws)) for name, draws in figures.items()},
        "p_overfished": _overfished(figures["b_over_bmsy"]),
        "sigma": errors[names[fitted.problem.data.lead]] if names else None,
        "index_error": errors,
        "log_likelihood": None,
        "intervals": {name: _interval(draws) for name, draws in figures.items()},
        "outlook": {
            "b_over_bmsy": percentiles(ahead),
            "depletion": percentiles(fitted.outlook.levels[-2]),
            "f_over_fmsy": percentiles(fit.catch[-1] / (figures["msy"] * ahead)),
            "p_overfished": _overfished(ahead),
        },
        "learned": {name: update.learned for name, update in fitted.updates.items()},
        "prior_intervals": {
            name: dict(zip(("median", "low", "high"), prior.in_its_unit(name), strict=True))
            for name, prior in fitted.priors.items()
            if not prior.gamma
        },
        "sampler": vars(fit.convergence),
        "stories": [vars(story) for story in fitted.stories],
        "other_optima": [],
    }


def _delay(model: Any) -> Record:
    def optimum(number: int) -> Record:
        scenario = build_scenario(model, settings={"optimum": number})
        status, figures = model.status(scenario), model.figures(number)
        intervals = {name: [low, high] for name, (low, _, high) in figures.items()}
        kobe, spreads = _kobe(model.evidence(scenario), model.reference_points(scenario).msy)
        return {
            **dict.fromkeys(["r", "B0", "p"]),
            **{name: best for name, (_, best, _) in figures.items()},
            **kobe,
            "creep_percent": status.hypothesis.creep_percent,
            "log_likelihood": model.source.optimum(number).log_likelihood,
            "intervals": intervals | spreads,
            **_verdict(status),
        }

    return {
        "options": model.settings.model_dump(exclude={"spawning", "availability", "given"}),
        **optimum(1),
        "other_optima": [optimum(number) for number in range(2, model.source.hypotheses + 1)],
    }


def _calibration(model: Any) -> Record:
    figures, fit, posterior = model.figures(), model.fit, model.posterior()
    sizes = [
        {"region": each.name, "by_weight": each.by_weight, "effective": each.effective.tolist()}
        for each in fit.sizes
    ]
    return {
        "options": model.options.model_dump(),
        **dict.fromkeys(["r", "B0", "p", "creep_percent"]),
        **{name: middle for name, (_, middle, _) in figures.items()},
        "p_overfished": _overfished(model.estimates["b_over_bmsy"]),
        "process_error": model.defaults()["process_error"],
        "log_likelihood": fit.log_likelihood,
        "intervals": {name: [low, high] for name, (low, _, high) in figures.items()},
        "parameters": [vars(each) for each in fit.parameters],
        "index_error": {each.name: each.sd for each in fit.series},
        "sizes": sizes,
        "sampler": vars(model.convergence) | {"diverged": int(posterior.diverged.sum())},
        "other_optima": [],
    }


def _kobe(evidence: Evidence, msy: Any) -> tuple[Record, Record]:
    """The last year's point on the Kobe plot, and its intervals."""
    point = {
        "b_over_bmsy": float(evidence.depletion[-1] / msy.depletion),
        "f_over_fmsy": float(evidence.pressure[-1]),
    }
    if not (draws := evidence.last_draws):
        return point | {"p_overfished": None}, {}
    intervals = dict(zip(point, map(_interval, draws), strict=True))
    return point | {"p_overfished": _overfished(draws[0])}, intervals


def _retrospective(looking_back: Retrospective) -> Record:
    peels = [
        {
            "last_year": peel.last_year,
            "depletion": None if peel.depletion is None else float(peel.depletion[-1]),
            "failure": peel.failure or None,
        }
        for peel in looking_back.peels
    ]
    return {"rho": looking_back.rho, "mase": looking_back.mase, "peels": peels}


def _equilibrium_method(history: History) -> Record | None:
    if (line := equilibrium_line(history.catch, history.effort)) is None:
        return None
    caution = "This method overstates what is safe. Do not manage by it."
    return {**vars(line), "msy": line.msy, "effort_msy": line.effort_msy, "caution": caution}
