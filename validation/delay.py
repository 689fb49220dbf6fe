"""The logbook index, and the delay-difference model on published, simulated and real data."""

from collections.abc import Iterator

import numpy as np
import tomlkit

from models import Fishery, build_scenario, model_for
from models.assessments.delay.simulated import BIOLOGY, simulated
from models.basics.figures import number, percent
from models.operating_model import OperatingModel
from services.results.reference_records import reference_record
from services.sources import logbooks
from services.storage import fisheries

from .annual import opened
from .figure import PEER_FILES, Figure

_SPS_INDEX = (
    1,
    1.446,
    1.2814,
    1.0184,
    0.8432,
    0.8033,
    0.793,
    0.7716,
    0.7196,
    0.9396,
    0.8833,
    1.0207,
)


def delay_difference() -> Iterator[Figure]:
    """Eastern king prawn: the delay-difference model

    Tables 17-7 and 17-18, model 1, with the same F each month. Catchability is not published, and
    is set from the effort at MSY, so no effort here is a check. The interval rests on an assumed
    correlation, and MEY on other costs than the report's.
    """
    model = opened("king-prawn-delay")
    ours = reference_record(model, build_scenario(model))
    yield Figure("MSY", ours["msy"], 2849, 2701, share=0.02)
    yield Figure("Its low end", model.figures(1)["msy"][0], 2451)
    yield Figure("Its high end", model.figures(1)["msy"][2], 3449)
    yield Figure("MEY", ours["mey"], 2272)
    yield Figure("MEY (variable)", ours["mey_variable"])


def logbook_index() -> Iterator[Figure]:
    """A standardised index

    The simulated `sps` logbook of the R package rforcpue, with year, vessel, month, zone and
    day or night as factors.
    """
    path = PEER_FILES / "sps-logbook.csv"
    result = logbooks.from_file(
        path, {"terms": "Year,Vessel,Month,Zone,DayNight"}, logbooks.Attempt(path.name)
    )
    yield Figure("Records", result.records, None, 11_603, within=0.5)
    yield Figure("Parameters", result.steps[-1].parameters, None, 49, within=0.5)
    yield Figure("R²", result.steps[-1].r_squared, None, 0.15137, within=0.00001)
    for year, ours, theirs in zip(result.years, result.index, _SPS_INDEX, strict=True):
        yield Figure(str(year), ours, None, theirs, within=0.0001)


def fitted_to(table: dict[str, tuple[float, ...]], **settings: object) -> OperatingModel:
    model = {"kind": "delay-difference", **settings}
    return model_for(
        Fishery(id="simulated", name="Simulated", tables={"periods": table}, model=model)
    )


def recovery(sets: int = 60) -> str:
    errors, held, names = [], [], ("depletion", "msy", "steepness", "natural_mortality")
    for seed in range(1, sets + 1):
        truth = simulated(seed)
        model = fitted_to(truth.table, **BIOLOGY, retrospective=0)
        msy = model.peaks(truth.stocks)[0][0]
        pairs = zip(
            map(model.figures(1).get, names), (truth.depletion[-1], msy, 0.45, 0.2), strict=True
        )
        results = [(best / true - 1, low <= true <= high) for (low, best, high), true in pairs]
        errors.append([error for error, _ in results])
        held.append([inside for _, inside in results])
    columns = (np.median(errors, axis=0), np.median(np.abs(errors), axis=0), np.mean(held, axis=0))
    rows = "\n".join(
        f"| {label} | {bias:+z.0%} | {error:.0%} | {share:.0%} |"
        for label, bias, error, share in zip(
            ("Stock level", "MSY", "Steepness", "M"), *columns, strict=True
        )
    )
    return f"""## The delay-difference model on simulated data

{sets} simulated fisheries of 25 years, by month. The model is true, and the prior on M is centred
on the truth. The prior on steepness is 0.6, and the truth 0.45.

| | Median bias | Median error | 95% intervals that hold the truth |
|---|--:|--:|--:|
{rows}
"""


def _weekly(name: str) -> list[float]:
    return np.loadtxt(PEER_FILES / "moreton-bay-tiger" / name).tolist()


def moreton_bay_files(**more: object) -> dict[str, bytes]:
    """The series of the package DelayDifference (Kienzle and others), as a fishery's folder."""
    folder = PEER_FILES / "moreton-bay-tiger"
    rows = [
        line.split()[2:] for line in (folder / "TigerWeeklyData1989-2010").read_text().splitlines()
    ]
    table = "year,week,catch,effort,other_effort\n" + "\n".join(map(",".join, rows))
    model = {"kind": "delay-difference", "periods": 52, "natural_mortality": 0.045, "rho": 0.96328}
    model |= {"recruit_weight": 0.0195, "weight_before": 0.017756, "creep": "estimated"}
    settings = {
        "name": "Moreton Bay tiger prawn",
        "units": {"catch": "kg", "weight": "kg", "effort": "boat-days", "one_effort": "boat-day"},
        "season": {"first_month": "jul", "review_month": "jan"},
        "tables": {"periods": "weeks.csv"},
        "model": model | {"spawning": _weekly("WeeklyPercentageOfSpawners.txt")} | more,
    }
    return {"fishery.toml": tomlkit.dumps(settings).encode(), "weeks.csv": table.encode()}


def moreton_bay() -> str:
    rows = []
    for label, more in (
        ("Constant catchability", {}),
        ("The same, with no creep", {"creep": 0.0}),
        ("Seasonal catchability, estimated", {"availability": "estimated"}),
        ("The package's availability by week", {"availability": _weekly("Availability.txt")}),
    ):
        model = fisheries.with_model(fisheries.check_files(moreton_bay_files(**more)))
        status, best, source = (
            model.status(build_scenario(model)),
            model.source.optimum(1),
            model.source,
        )
        misfits, looking_back = source.problem.misfits(best.point[:, None]), source.retrospective(1)
        rate = np.log(source.record.catch / source.problem.effort(best.point[:, None])[..., 0])
        level, msy = (model.figures(1)[name] for name in ("depletion", "msy"))
        cells = [
            f"{best.log_likelihood:.0f}",
            f"{1 - misfits.var() / rate.var():.0%}",
            f"{misfits.std():.2f}, {best.correlation:z.2f}",
            f"{source.creep_percent(1):.1f}%",
            "{1} ({0} to {2})".format(*map(percent, level)),
            "{1} ({0} to {2})".format(*(number(end / 1000, 2) for end in msy)),
            f"{looking_back.rho:z.2f}, {looking_back.mase:.2f}",
            ("reliable" if status.reliable else "**not reliable**")
            + "; not passed: "
            + ", ".join(f.check for f in status.findings if f.verdict != "pass"),
        ]
        rows.append(f"| {label} | {' | '.join(cells)} |")
    body = "\n".join(rows)
    return f"""## The delay-difference model on Moreton Bay tiger prawns

A real series of 1,144 weeks, 1989 to 2010, from the package DelayDifference by Kienzle and others.
Growth, spawning and the prior on M are its authors'. There is no published fit to meet with these
priors, so this shows how well the model fits, and how far the answer moves with its settings.
"Explained" is the share of the variance of the weekly log catch rate.

| Setting | ln L | Explained | Misfit sd, r | Creep | Stock level | MSY, t | Rho, MASE | Checks |
|---|--:|--:|--:|--:|--:|--:|--:|---|
{body}
"""


SECTIONS = (delay_difference,)
PEER_SECTIONS = (logbook_index,)
