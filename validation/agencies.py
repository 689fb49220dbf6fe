"""Real assessments by age, beside their agencies' own forecasts."""

import json
from collections.abc import Iterator

import numpy as np

from models import build_scenario
from models.outcome import Outcome
from services.commands.opening import OPTIONS, open_source

from .figure import PEER_FILES, Figure

FOLDER = PEER_FILES.parent / "agency-forecasts"
SOLE: dict[str, object] = {
    "ages": "2-6",
    "selectivity_years": 5,
    "reference": {"blim": 30_828, "btrigger": 42_838, "fmsy": 0.2072},
}
SOLE_OUTLOOK: dict[str, object] = {
    "recruitment": 109_511,
    "interim_catch": 4289,
    "data_lag_years": 2,
}
# The levers of each basis for 2024, with its assessor's catch and its stock in 2025.
_SOLE_OPTIONS: dict[str, tuple[dict[str, object], int, int]] = {
    "ICES's rule": ({"rule": "ices-msy"}, 3028, 32_346),
    "No catch": ({"catch_cap": 0}, 0, 35_700),
    "Fmsy": ({"fishing_mortality": "fmsy"}, 5386, 29_733),
    "F as in 2023": ({"fishing_mortality": 0.195}, 5110, 30_039),
    "The same TAC": ({"catch_cap": 9152}, 9152, 25_554),
    "The catch that reaches Blim": ({"catch_cap": 4398}, 4398, 30_828),
}


def _projected(name: str, levers: dict[str, object], **options: object) -> Outcome:
    model, _ = open_source(None, dict.fromkeys(OPTIONS) | options, FOLDER / name)
    return model.simulate(build_scenario(model, settings=levers | {"uncertainty": "none"}), False)


def synthesis_forecasts() -> Iterator[Figure]:
    """Stock Synthesis's own forecasts

    Eight real reports, of versions 3.24 and 3.30, are each projected with their own forecast's
    catches. A row gives the year in which the stock or the overfishing limit (OFL) is furthest from
    the report's, in per cent of it. The first OFL sets the F of the later ones, so it is no test.
    These reports were in hand as the reader was written, so they are no record of how it does on
    others. Every import is checked against its own forecast.
    """
    for name, stated in json.loads((FOLDER / "forecasts.json").read_text()).items():
        plan = ",".join(f"{y}:{c}" for y, c in zip(stated["years"], stated["catch"], strict=True))
        outcome = _projected(name, {"catch_cap": plan, "years": len(stated["years"])})
        compared = [("stock", outcome.biomass[0], stated["spawning"], 0.03)]
        if len(stated["ofl"]) > 1:
            compared.append(("OFL", outcome.counted["ofl"][0], stated["ofl"], 0.04))
        for what, ours, theirs, allowed in compared:
            shares = 100 * ours / theirs
            worst = np.abs(shares - 100).argmax()
            label = f"{name.partition('.')[0]}: {what} in {stated['years'][worst]}"
            yield Figure(label, float(shares[worst]), 100, share=allowed)


def ices_forecasts() -> Iterator[Figure]:
    """ICES's own forecasts

    North Sea sole's catch options for 2024, from its table at age, and North Sea saithe's forecast
    for 2025, from its FLStock. ICES's figures for the saithe are from a stochastic forecast, and
    are recomputed by the plain equations. All are in tonnes.
    """
    for basis, (levers, catch, stock) in _SOLE_OPTIONS.items():
        outcome = _projected("sole-at-age.csv", SOLE_OUTLOOK | levers, **SOLE)
        if "catch_cap" not in levers:
            ours = float(outcome.harvest.catch[0, 1, 0])
            yield Figure(f"Sole, {basis}: catch", ours, catch, share=0.015)
        yield Figure(f"Sole, {basis}: stock", float(outcome.biomass[0, 2]), stock, share=0.015)
    plan = {"catch_cap": "2024:78251,2025:none", "fishing_mortality": "2025:0.316"}
    outcome = _projected("saithe.RData", {"recruitment": 94_047, **plan})
    yield Figure("Saithe: catch", float(outcome.harvest.catch[0, 1, 0]), 79_071, 75_083, 0.015)
    yield Figure("Saithe: stock", float(outcome.biomass[0, 2]), 197_298, 186_271, 0.015)


PEER_SECTIONS = (synthesis_forecasts, ices_forecasts)
