"""The calibration of the length-and-region model, on data simulated from the report's estimates."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from models.assessments.lengths.peaks import peaks
from models.assessments.lengths.simulated import Simulated
from models.assessments.lengths.unknowns import unknowns_in
from models.fishery import Fishery
from models.operating_models import model_for
from models.presets import build_scenario
from services.sources import calibration, calibration_example

Trial = dict[str, tuple[float, Any]]  # each quantity's true value, and its draws
_DERIVED = {"depletion": "Stock level in the last year", "K": "Unfished biomass", "msy": "MSY"}
_DERIVED |= {"effort_msy": "Effort at MSY"}


def trial(truth: Fishery, made: Simulated, model: Any) -> Trial:
    """The truth's standard errors are ignored: its estimates are the true values."""
    real: Any = model_for(truth)
    (best, start), (values, deviations) = real.start(1, None), model.posterior().drawn
    top = peaks(real.stock.engine(1)[0], real.biology, best, start.unfished)
    true = (made.depletion[-1], start.unfished.biomass[0], top.catch[0], top.effort[0])
    centres = {each.key: each.centre for each in unknowns_in(real.settings, truth)}
    return {
        **{e.key: (centres[e.key], v) for e, v in zip(model.unknowns.each, values, strict=True)},
        **{
            f"deviation {n}": pair
            for n, pair in enumerate(zip(made.deviations, deviations, strict=True))
        },
        **{name: (each, model.estimates[name]) for name, each in zip(_DERIVED, true, strict=True)},
    }


def held(trials: Sequence[Trial], names: Sequence[str], share: float = 0.95) -> list[bool]:
    ends = [(1 - share) / 2, (1 + share) / 2]
    pairs = (each[name] for each in trials for name in names)
    return [bool(np.searchsorted(np.quantile(draws, ends), true) == 1) for true, draws in pairs]


def calibrated(made: Simulated, draws: int) -> Any:
    settings = calibration_example.example_settings()
    settings["model"]["calibration"] = {"draws": draws}
    return calibration.opened(calibration_example.folder_of(made, settings))


def recovery(sets: int = 10, draws: int = 500) -> str:
    truth = calibration_example.true_fishery()
    trials, statuses = [], []
    for seed in range(1, sets + 1):
        model = calibrated(made := calibration_example.simulation(seed), draws)
        trials.append(trial(truth, made, model))
        statuses.append(model.status(build_scenario(model)))
    labels = {each.key: each.label for each in model.unknowns.each}
    groups = {
        f"The {len(labels)} parameters": list(labels),
        "The yearly recruitment deviations": [n for n in trials[0] if n.startswith("deviation")],
        "Stock level, unfished biomass, MSY and its effort": list(_DERIVED),
    }

    def overall(label: str, names: list[str]) -> str:
        wide, narrow = held(trials, names), held(trials, names, 0.5)
        return f"| {label} | {len(wide):,} | {np.mean(wide):.1%} | {np.mean(narrow):.1%} |"

    def single(name: str, label: str) -> str:
        true, median = np.mean([(t[name][0], np.median(t[name][1])) for t in trials], axis=0)
        ends = np.mean([np.quantile(each[name][1], [0.025, 0.975]) for each in trials], axis=0)
        real, middle, low, high = (f"{float(f'{x:.3g}'):,g}" for x in (true, median, *ends))
        inside = sum(held(trials, [name]))
        return f"| {label} | {real} | {middle} | {low} to {high} | {inside} of {sets} |"

    warned = [each.check for s in statuses for each in s.findings if each.verdict != "pass"]
    raised = ", ".join(f"`{name}` in {warned.count(name)}" for name in sorted(set(warned)))
    summary = "\n".join(overall(*each) for each in groups.items())
    rows = "\n".join(single(*each) for each in (_DERIVED | labels).items()).replace("-", "−")
    reliable, years = sum(s.reliable for s in statuses), len(made.depletion)
    return f"""## The calibration of the length-and-region model on simulated data

{sets} data sets of {years} years are simulated from the king prawn report's estimates, and each is
calibrated with {draws} draws. The model is true. The priors on steepness and M are the report's,
and every other prior is centred on a round guess.
{reliable} of the {sets} fits are called reliable. Checks that did not pass: {raised or "none"}.

| | Intervals | 95% intervals that hold the truth | 50% intervals that do |
|---|--:|--:|--:|
{summary}

The truth, the median and the interval's ends below are means over the data sets.

| | Truth | Median | 95% interval | Holds the truth |
|---|--:|--:|--:|--:|
{rows}
"""
