"""The weekly model against Buckworth et al. (2014)."""

from collections.abc import Iterator

import numpy as np

from models import build_scenario
from models.analyses.rainfall.forecast import Choices, forecast
from models.analyses.rainfall.simulated import simulated
from models.populations.weekly.harvest import cobb_douglas
from services.results import records
from services.results.reference_records import reference_record

from .annual import opened
from .figure import Figure

_POTENTIALS = {2009: 6281, 2010: 5794, 2011: 8699}
_REPLAYED_WEEKS = 10  # every past season ran at least this long


def _reference(**levers: object) -> records.Record:
    model = opened("banana-prawn")
    return reference_record(model, build_scenario(model, settings=levers))


def banana_prawn_fits() -> Iterator[Figure]:
    """Banana prawn: price flexibility and harvest functions

    The flexibilities come out with the first 11 years as the early period, though the report's text
    says 12.
    """
    record = opened("banana-prawn").record
    fitted, error = record.demand.flexibility()
    yield Figure("Flexibility", fitted, -0.217, within=0.001)
    yield Figure("Its standard error", error, 0.074, within=0.001)
    yield Figure("With the exchange rate", record.demand.flexibility(True)[0], -0.244, within=0.001)
    for name, fit, figures in (
        ("", record.demand.fit(), (0.850, 0.831, 1.411)),
        (", with the exchange rate", record.demand.fit(True), (0.904, 0.885, 2.031)),
    ):
        ours = {
            "R²": fit.r_squared,
            "Adjusted R²": fit.adjusted,
            "Durbin-Watson": fit.durbin_watson,
        }
        for (label, own), published in zip(ours.items(), figures, strict=True):
            yield Figure(label + name, own, published, within=0.001)
    yield Figure("Price level at −0.25", record.demand.level(-0.25), None, 84_413, share=0.001)
    of_effort, of_potential = cobb_douglas(record.potential, record.effort, record.catch)
    yield Figure("Cobb-Douglas: effort", of_effort, 0.765, within=0.001)
    yield Figure("Cobb-Douglas: abundance", of_potential, 0.241, within=0.001)
    yield Figure("Half-logistic: β0", record.half_logistic().beta0, 0.0044, 0.004433, share=0.001)
    yield Figure("Half-logistic: β1", record.half_logistic().beta1, 0.7838, 0.78379, share=0.001)


def banana_prawn_mey() -> Iterator[Figure]:
    """Banana prawn: MEY

    Tables 9 and 14, in tonnes and millions of dollars. The report's recorded profits are of
    financial years, whose days it does not print. Trynet's are of the seasons in its weekly table,
    at the financial year's price. Both put 2010 above MEY, and the other two under it.
    """
    for season, recorded in zip(_reference()["past_seasons"], (22.20, 33.61, 31.10), strict=True):
        yield Figure(f"{season['year']}: recorded profit", season["profit"] / 1e6, recorded)
    for (year, size), mey, profit in zip(
        _POTENTIALS.items(), (4303, 3869, 6500), (27.73, 25.12, 40.60), strict=True
    ):
        ours = _reference(potential_catch=size)
        yield Figure(f"Approach 1, {year}: MEY", ours["mey"], mey, share=0.005)
        yield Figure(f"Approach 1, {year}: profit", ours["profit_mey"] / 1e6, profit, share=0.005)
    for year, size, published, recomputed in (
        (2009, 7318, 5776, 5668),
        (2010, 4606, 3844, 3834),
        (2011, 8552, 6514, 6609),
    ):
        ours = _reference(approach=2, potential_catch=size, season_year=year)
        yield Figure(f"Approach 2, {year}: MEY", ours["mey"], published, recomputed, share=0.005)


def banana_prawn_sensitivity() -> Iterator[Figure]:
    """Banana prawn: MEY under other assumptions

    Tables 10 and 11. The report's 4,439 is a misprint for 4,400.
    """
    tables = {
        ("price_flexibility", -0.15): (4487, 4030, 6781),
        ("price_flexibility", -0.2): (4439, 3953, 6647),
        ("price_flexibility", -0.3): (4197, 3776, 6336),
        ("price_flexibility", -0.35): (4081, 3673, 6155),
        ("day_cost", 7040): (4663, 4217, 6905),
        ("day_cost", 7920): (4481, 4041, 6700),
        ("day_cost", 9680): (4129, 3701, 6302),
        ("day_cost", 10_560): (3959, 3536, 6107),
    }
    for (lever, value), published in tables.items():
        for (year, size), mey in zip(_POTENTIALS.items(), published, strict=True):
            ours = _reference(potential_catch=size, **{lever: value})["mey"]
            yield Figure(
                f"{lever} {value}, {year}", ours, mey, 4400 if mey == 4439 else None, share=0.005
            )


def replays() -> str:
    model = opened("banana-prawn")
    scenario = build_scenario(model, "mey-trigger", {"max_weeks": _REPLAYED_WEEKS})
    known, rows, misses = (0, 2, 4, 6), [], []
    for year in model.forecaster.past_seasons:
        seen = [model.forecaster.replay(scenario, year, weeks) for weeks in known]
        catch, week = seen[0].actual_catch, seen[0].actual_last_week
        said = [(float(r.outlook.catch.median), float(r.outlook.last_week.median)) for r in seen]
        misses.append([(abs(c / catch - 1), abs(w - week)) for c, w in said])
        cells = (f"{c:,.0f} t, week {w:.0f}" for c, w in [(catch, week), *said])
        rows.append(f"| {year} | {' | '.join(cells)} |")
    means = " | ".join(f"{c:.0%}, {w:.2g} weeks" for c, w in np.mean(misses, axis=0))
    body, held = "\n".join(rows), model.forecaster.track_record(scenario).held
    return f"""## Banana prawn: replaying past seasons

Each season is forecast with only its first weeks, and with a harvest function and a weekly drift
fitted without that year. The rule is the MEY trigger, in weeks 6 to {_REPLAYED_WEEKS}.
"What happened" is that rule applied to the real weeks, since the real seasons closed under other
rules. Forecasts are middle futures. Four seasons are few, their pre-season forecasts were fitted
with those years included, and the form of the drift was chosen after seeing them.

| Season | What happened | Before the season | After 2 weeks | After 4 | After 6 |
|---|--:|--:|--:|--:|--:|
{body}
| Mean miss | | {means} |

Replayed under the status quo from every second week, the 80% range of the catch rate held
**{held:.0%}** of the weeks that followed. The Season page gives this figure under its chart.
"""


def rainfall_coverage(sets: int, draws: int = 1000) -> tuple[float, float]:
    """How often the confidence interval holds the true mean, and the other the next catch."""
    held = []
    for seed in range(1, sets + 1):
        truth = simulated(seed)
        made = forecast(truth.rain, truth.catches, Choices(draws=draws))
        pairs = ((made.confidence, truth.mean_catch), (made.prediction, truth.next_catch))
        held.append([low <= value <= high for (low, high), value in pairs])
    confidence, prediction = np.mean(held, axis=0)
    return float(confidence), float(prediction)


def rainfall(sets: int = 200) -> str:
    confidence, prediction = rainfall_coverage(sets, draws=400)
    return f"""## The rainfall model on simulated data

On {sets} simulated records of 42 seasons, two regions and three basins, the 95% confidence interval
held the true mean {confidence:.0%} of the time, and the 95% prediction interval held the next catch
{prediction:.0%} of the time. The model is true for these data, so real coverage will be lower.
"""


SECTIONS = (banana_prawn_fits, banana_prawn_mey, banana_prawn_sensitivity)
