"""The annual model against Haddon & Hodgson (2000), Haddon's textbook and the R package MQMF."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from models import OperatingModel, build_scenario
from models.assessments.equilibrium_method import equilibrium_line
from models.assessments.likelihood.problem import Problem
from models.evaluation.grids import risk_grids
from services.reading import ReadOptions
from services.results import records
from services.results.fit_records import fit_record
from services.results.reference_records import reference_record
from services.storage import fisheries

from .figure import PEER_FILES, Figure

TEXTBOOK_TABLE = fisheries.BUNDLED / "tiger-prawn" / "annual-1970-1998.csv"
TEXTBOOK_OPTIONS = {"shape": "fox", "start": "estimated", "creep": "proportional"}
_TOLERANCES = {"log_likelihood": {"within": 0.01}, "msy": {"share": 0.01}}
_KEYS = ("r", "K", "B0", "creep_percent", "depletion", "msy", "log_likelihood")


def opened(source: str | Path, **options: object) -> OperatingModel:
    return fisheries.with_model(fisheries.load_source([str(source)], ReadOptions(), options)[0])


def fitted(source: str | Path, **options: object) -> records.Record:
    return fit_record(opened(source, **{"draws": 0, "retrospective": 0, **options}))


def compared(
    name: str,
    fit: records.Record,
    recomputed: dict[str, float] | None = None,
    published: dict[str, float] | None = None,
) -> Iterator[Figure]:
    recomputed, published = recomputed or {}, published or {}
    for key in {**recomputed, **published}:
        tolerance = _TOLERANCES.get(key, {"share": 0.02})
        yield Figure(
            f"{name}: {key}", fit[key], published.get(key), recomputed.get(key), **tolerance
        )  # type: ignore[arg-type]


def tiger_prawn_fits() -> Iterator[Figure]:
    """Tiger prawn, 1970–1999

    Standardised index, Fox, B0 estimated. The report gives no figures for the second optimum,
    whose creep is known only as "about 1.0".
    """
    fit = fitted("tiger-prawn")
    recomputed = (0.3320, 27_180, 40_850, 7.80, 0.128, 3320, 21.6964)
    published = (0.3334, 27_104, 40_691, 7.806, 0.1276, 3324, 21.6964)
    both = (dict(zip(_KEYS, values, strict=True)) for values in (recomputed, published))
    yield from compared("Proportional creep", fit, *both)
    (second,) = fit["other_optima"]
    yield from compared("Second optimum", second, _story(0.595, 3903, 19.548))
    yield Figure("Second optimum: creep_percent", second["creep_percent"], None, 1.0, within=0.05)
    yield from compared(
        "No creep", fitted("tiger-prawn", creep="none"), _story(0.689, 4550, 18.889)
    )
    yield from compared("Creep of 5%", fitted("tiger-prawn", creep=5), _story(0.279, 2963, 19.620))


def _story(depletion: float, msy: float, log_likelihood: float) -> dict[str, float]:
    return {"depletion": depletion, "msy": msy, "log_likelihood": log_likelihood}


def tiger_prawn_model_2() -> Iterator[Figure]:
    """Tiger prawn: the report's model 2

    With B0 = K and p free, the report's estimates (Table 7.6) give the report's log-likelihood,
    but they are not an optimum: the fit goes on improving from there until r reaches its bound of
    2. So Trynet calls this model not reliable.
    """
    model = opened("tiger-prawn", shape="pella", start="unfished", draws=0)
    assert model.fishery.history
    problem = Problem(model.fishery.history, model.assessment.options)  # type: ignore[attr-defined]
    point = np.array([[np.log(0.768246), np.log(21_292.14 / problem.scale), 0, 1.24264]])
    sigma = problem.residuals(point, problem.targets)[0].std()
    at_theirs = -len(problem.data) / 2 * (np.log(2 * np.pi * sigma**2) + 1)
    yield Figure("log_likelihood at the report's estimates", at_theirs, 19.967, within=0.01)
    fit = fit_record(model)
    for key, value in {"r": 0.768, "p": 1.243, "log_likelihood": 19.967}.items():
        yield Figure(f"Best fit: {key}", fit[key], value)


def tiger_prawn_catchability() -> Iterator[Figure]:
    """Tiger prawn: the report's models 3 and 4

    Model 3 has a new q and a new creep from 1987. In model 4, q follows the `fishing_power` column.
    """
    model = opened("tiger-prawn", q_break=1987, draws=0, retrospective=0)
    figures = {"r": 0.2031, "K": 37_584, "creep_percent": 11.78, **_story(0.103, 2808, 23.858)}
    yield from compared("Model 3", fit_record(model), figures)
    (index,) = model.evidence(build_scenario(model)).indices
    q = index.observed / index.implied_level
    yield Figure("Model 3: creep before 1987", 100 * (q[1] / q[0] - 1), None, 5.15, share=0.02)
    fit = fitted("tiger-prawn", creep="none", fishing_power="fishing_power")
    yield from compared("Model 4", fit, {"r": 0.3148, "K": 30_958, **_story(0.511, 3585, 6.142)})


def tiger_prawn_retrospective() -> Iterator[Figure]:
    """Tiger prawn: depletion with the data cut short

    Each refit has a global search of its own.
    """
    peels = fitted("tiger-prawn", retrospective=4)["retrospective"]["peels"]
    for peel, published in zip(peels, (0.1895, 0.2147, 0.2116, 0.3282), strict=True):
        yield Figure(f"To {peel['last_year']}", peel["depletion"], published, share=0.02)


def tiger_prawn_intervals() -> Iterator[Figure]:
    """Tiger prawn: bias-corrected 95% intervals

    From 5,000 draws, as in the report's Table 7.5.
    """
    ours = opened("tiger-prawn", draws=5000).assessment.fit().intervals  # type: ignore[attr-defined]
    published = {
        "r": (0.214, 0.458),
        "K": (21_516, 36_941),
        "creep_percent": (5.8, 8.9),
        "depletion": (0.091, 0.229),
        "msy": (2894, 3646),
    }
    for key, ends in published.items():
        for side, value, end in zip(("low", "high"), ours[key], ends, strict=True):
            yield Figure(f"{key}, {side}", value, end, share=0.1)


def tiger_prawn_economics() -> Iterator[Figure]:
    """Tiger prawn: reference points

    With the case study's assumed costs and no discounting, at 1999 fishing power.
    """
    model = opened("tiger-prawn")
    ours = reference_record(model, build_scenario(model, settings={"discount_percent": 0}))
    recomputed = {
        "break_even_catch_rate_variable": 101,
        "break_even_catch_rate": 155,
        "effort_msy": 7030,
        "mey": 3190,
        "effort_mey": 5240,
    }
    for key, value in recomputed.items():
        yield Figure(key, ours[key], None, value, share=0.01)


def textbook_fit() -> Iterator[Figure]:
    """Tiger prawn, 1970–1998

    The textbook's table, with catch / effort as the index: Fox, B0 estimated, proportional creep.
    """
    recomputed = {"r": 0.325, "K": 27_600, "B0": 42_660, "creep_percent": 7.90, "msy": 3300}
    published = {"r": 0.330, "K": 27_330, "B0": 42_100, "log_likelihood": 17.2676}
    fit = fitted(TEXTBOOK_TABLE, **TEXTBOOK_OPTIONS)
    yield from compared("Fit", fit, {**recomputed, "log_likelihood": 17.2695}, published)


def textbook_chances() -> Iterator[Figure]:
    """Tiger prawn, 1970–1998: the chance that biomass in 2002 exceeds that of 1998

    From the risk grid, with no process error.
    The textbook's contours put even odds near 13,000 days and 2% creep.
    """
    model = opened(TEXTBOOK_TABLE, **TEXTBOOK_OPTIONS)
    table = {0: (0.98, 0.79, 0.56, 0.17), 2: (0.91, 0.52, 0.28, 0.08), 5: (0.60, 0.17, 0.09, 0.06)}
    scenario = build_scenario(model, settings={"years": 4, "process_error": 0})
    grids = risk_grids(model, scenario, caps=(12_000, 13_000, 13_500, 14_500), creeps=list(table))
    for (creep, chances), row in zip(table.items(), grids.p_grows, strict=True):
        for days, chance, ours in zip(grids.caps, chances, row, strict=True):
            yield Figure(f"{days:,.0f} days, {creep}% creep", ours, None, chance, within=0.08)


def yellowfin_fit() -> Iterator[Figure]:
    """Yellowfin tuna

    Schaefer, B0 estimated, in thousands of pounds. The best fit reproduces, but about a tenth of
    its bootstrap refits run to the bound r = 0.01. The MSY interval is then wider than tenfold,
    so Trynet calls the fit not reliable.
    """
    recomputed = {"r": 0.2348, "K": 2_107_200, "B0": 2_258_300, "msy": 123_720}
    yield from compared("Fit", fitted("yellowfin"), {**recomputed, "log_likelihood": 7.9347})
    recomputed, published = (
        {"r": 0.178, "K": 2_522_000, "msy": 112_330},
        {"r": 0.1783, "K": 2_525_547},
    )
    yield from compared(
        "Index at mid-year", fitted("yellowfin", timing="mid"), recomputed, published
    )


def equilibrium_method() -> Iterator[Figure]:
    """The equilibrium method

    Trynet shows it only as a caution. The Peruvian anchovy figures are from the textbook's Example
    Box 11.2, after Pitcher and Hart.
    """
    ours = fitted("yellowfin")["equilibrium_method"]
    yield Figure("Yellowfin: intercept, lb a day", 1000 * ours["intercept"], 11_357, share=0.001)
    yield Figure("Yellowfin: msy", ours["msy"], 194_366, 194_380, share=0.001)
    yield Figure("Yellowfin: effort_msy", ours["effort_msy"], 34_228, 34_231, share=0.001)
    catch = np.array([6.0, 8.4, 10.1, 10.6, 11.0, 9.0, 9.2, 10.75, 12.7])
    line = equilibrium_line(catch, np.array([10.1, 12, 21, 24, 28, 25, 22, 21.5, 30]))
    yield Figure("Anchovy: intercept", line.intercept, 0.782203, share=0.001)
    yield Figure("Anchovy: slope", line.slope, -0.014095, share=0.001)


def mqmf_fits() -> Iterator[Figure]:
    """Fits by the R package MQMF

    `dataspm.csv` is from MQMF, and `pol_albacore.txt` from the R package spict. They are not
    bundled: set `TRYNET_PEER_FILES` to a folder that holds them.
    """
    keys = ("r", "K", "B0", "msy", "log_likelihood")
    for file, shape, start, values in (
        ("dataspm.csv", "schaefer", "estimated", (0.2424, 5173.5, 2846.0, 313.5, 12.1288)),
        ("dataspm.csv", "fox", "estimated", (0.1382, 6129.5, 2757.1, 311.7, 12.3528)),
        ("pol_albacore.txt", "schaefer", "unfished", (0.3197, 243.37, 243.37, 19.45, 18.0555)),
        ("pol_albacore.txt", "fox", "unfished", (0.2464, 232.34, 232.34, 21.06, 18.8938)),
    ):
        fit = fitted(PEER_FILES / file, shape=shape, start=start)
        yield from compared(f"{file}, {shape}", fit, published=dict(zip(keys, values, strict=True)))


SECTIONS = (
    tiger_prawn_fits,
    tiger_prawn_intervals,
    tiger_prawn_model_2,
    tiger_prawn_catchability,
    tiger_prawn_retrospective,
    tiger_prawn_economics,
    textbook_fit,
    textbook_chances,
    yellowfin_fit,
    equilibrium_method,
)
PEER_SECTIONS = (mqmf_fits,)
