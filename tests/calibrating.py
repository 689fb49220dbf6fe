"""A small stock of two regions with known parameters, and tables simulated from it."""

from copy import deepcopy

import numpy as np

from models.assessments.lengths.options import KIND
from models.assessments.lengths.simulated import Design, simulated
from models.fishery import Fishery
from services.sources.calibration_example import folder_of

GROWTH = {"asymptotic_length": 90, "k": 2.0, "monthly_sd": 4}
SEX = {"growth": GROWTH, "weight": {"a": 0.0005, "b": 2.9}}
COMMON = {
    "name": "Bay shrimp (simulated)",
    "caution": "The data are simulated.",
    "units": {"catch": "t", "weight": "kg", "weight_per_catch": 1000, "effort": "days"},
    "regions": [{"id": "bay", "name": "The bay"}, {"id": "shelf", "name": "The shelf"}],
    "season": {"first_month": "jul"},
    "costs": {"year": 2020, "price": 9, "price_at_catch": 300, "days_per_boat": 100}
    | {"fuel_per_day": 400, "fixed_per_boat": 20_000},
}
COMMON["units"]["one_effort"] = "day"
TRUE = {"steepness_logit": 0.4, "natural_mortality": 0.35, "log_unfished.bay": 3.0}
TRUE |= {"mode_month.bay": 4.0, "length_at_half_selection": 45.0}


def model(steepness, mortality, recruits, mode, selection):
    return {
        "grams_per_catch": 1e6,
        "lengths": {"first": 15, "step": 5, "count": 18},
        "latitude": [0, 0],
        "natural_mortality": {"estimate": mortality},
        "moves": [{"leaves": "bay", "joins": "shelf", "share": 0.25}],
        "male": SEX,
        "female": SEX,
        "spawning": {"slope": 0.02, "intercept": 3, "share": [0.2, 0.6]}
        | {"length_at_half_mature": [55, 55], "length_at_95_mature": [70, 70]},
        "recruitment": {
            "steepness_logit": {"estimate": steepness},
            "unit": 1e6,
            "log_unfished": [{"regions": ["bay"], "estimate": recruits}],
            "mode_month": [{"regions": ["bay"], "estimate": mode}],
            "concentration": [{"estimate": 1.5, "se": 0}],
            "length_percentiles": {"25": 22, "75": 30},
        },
        "fishing": {
            "length_at_half_selection": [{"estimate": selection}],
            "selection_slope": {"estimate": 0.25, "se": 0},
        },
    }


def true_fishery():
    stated = model(*TRUE.values()) | {"kind": "length-region", "year": 2020, "effort": 2000}
    stated["fishing"] |= {"catchability": [3e-3, 2e-3], "catch_rate_log_sd": [0.2, 0.15]}
    stated["fishing"] |= {"effort_by_region": [1, 2], "effort_by_period": [[1] * 12] * 2}
    return Fishery(id="true", model=stated, **COMMON)


def simulation(seed=1):
    design = Design(
        effort=np.array([200, 400, 900, 1500, 2200, 3000, 3500, 3000, 2000, 1500, 1800, 2000.0]),
        rates_from=(0, 12),
        surveyed=tuple(range(4, 12)),
        measured=tuple((month, region) for month in range(72, 96, 3) for region in (0, 1)),
        graded=tuple((month, 1) for month in range(120, 144, 2)),
        grades=((15, 40), (45, 50), (55, 60), (65, 70), (75, 80), (85, 100)),
    )
    return simulated(true_fishery(), design, seed)


def settings(**calibration):
    """Each first guess is wrong."""
    stated = model(0, 0.3, 2, 6, 55) | {"kind": KIND, "calibration": {"draws": 600} | calibration}
    return deepcopy(COMMON | {"model": stated})


def folder(data_seed=1, **calibration):
    return folder_of(simulation(data_seed), settings(**calibration))


def written(files, place):
    place.mkdir(exist_ok=True)
    for name, content in files.items():
        (place / name).write_bytes(content)
    return [place / name for name in files]
