"""A fit as plain data: the JSON that `fit` prints. Scripts depend on these keys."""

from models.assessments.evidence import Retrospective
from models.assessments.status import verdict_record
from models.errors import InputError
from models.operating_model import OperatingModel
from models.presets import build_scenario

from .records import Record, heading


def fit_record(model: OperatingModel) -> Record:
    def msy_level(optimum: int) -> float:
        scenario = build_scenario(model, settings={"optimum": optimum})
        return model.reference_points(scenario).msy.depletion

    scenario = build_scenario(model)
    estimates = model.assessment.fit_record(msy_level)
    evidence, status = model.assessment.evidence(scenario.optimum), model.status(scenario)
    if not (estimates and evidence):
        raise InputError(
            f"{model.fishery.name} runs from given estimates, so there is nothing to fit. "
            "Use run or reference."
        )
    return {
        **heading(model.fishery),
        "model": model.fishery.model.kind,
        "first_year": int(evidence.years[0]),
        "last_year": int(evidence.years[-1]),
        **estimates,
        **verdict_record(status.findings),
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
