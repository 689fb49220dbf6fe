"""The calls of docs/python.md and docs/example.ipynb, as they were released in bb3eea1.

Each gives plain data for a pin. Those that take a `seed` pass it to a sampler.
"""

import numpy as np
import pandas as pd

import trynet
from trynet import models


def _both(result):
    frame = result.to_frame()
    cells = frame.astype(object).where(frame.notna(), None)
    columns = {name: {str(row): x for row, x in cells[name].items()} for name in frame}
    return {"index": frame.index.name, "frame": columns, "dict": result.to_dict()}


def _history():
    return models.History(  # simulated
        years=range(2000, 2012),
        catch=[120, 180, 260, 330, 360, 300, 220, 150, 110, 100, 110, 130],
        indices={"cpue": [9.8, 9.5, 8.4, 7.4, 6.0, 4.7, 4.1, 4.0, 4.3, 5.0, 5.4, 6.1]},
    )


def _frame():
    random, biomass, rows = np.random.default_rng(1), 1000.0, []
    for year, days in enumerate(np.interp(range(30), [0, 15, 29], [300, 3200, 1500]), start=1995):
        catch = 1e-4 * days * biomass
        rows.append([year, catch, days * random.lognormal(0, 0.08)])
        biomass += 0.4 * biomass * (1 - biomass / 1000) - catch
    return pd.DataFrame(rows, columns=["year", "catch (t)", "effort (days)"])


def bundled():
    tiger = trynet.load("tiger-prawn")
    return {
        "fit": _both(tiger.fit()),
        "run": _both(tiger.run(effort_cap=9000, closures="all:oct")),
        "preset": tiger.run("rebuild", years=3).to_frame()["depletion"].tolist(),
        "reference": _both(tiger.reference(fuel_percent=20)),
        "trend": tiger.reference(future_trend=True, creep_percent=2).to_dict()["mey"],
        "version": isinstance(trynet.__version__, str),
    }


def options():
    renamed = _frame().rename(columns={"catch (t)": "Total"})
    bay = trynet.load(renamed, column={"Total": "catch"}, shape="fox", start="unfished", draws=50)
    return _both(bay.fit())


def notebook(seed):
    bay = trynet.load(_frame(), model="state-space", seed=seed)
    last = {cap: bay.run(effort_cap=cap).to_frame().iloc[-1] for cap in (1000, 1500, 2000)}
    return {
        "fit": _both(bay.fit()),
        "run": _both(bay.run(effort_cap=1100, phase_in_years=3))["frame"],
        "last": pd.DataFrame(last).loc[["depletion", "catch", "p_below_limit"]].to_numpy().tolist(),
    }


def assessment():
    fit = models.Assessment(_history(), models.FitOptions(start="unfished")).fit()
    return [fit.optimum.figures["msy"], list(fit.intervals["msy"]), fit.reliable]


def _projected(change):
    fishery = models.Fishery(id="example", name="Simulated example", history=_history())
    model = models.model_for(fishery)
    scenario = models.build_scenario(model, settings={"effort_cap": 120})
    outcome = change(model).simulate(scenario)
    result = models.performance_of(outcome, fishery, scenario)
    return {
        "shape": list(outcome.biomass.shape),
        "depletion": result.depletion.median.tolist(),
        "p_below_limit": result.p_below_limit.tolist(),
        "msy": model.reference_points(scenario).msy.catch,
    }


def projection():
    return _projected(lambda model: model)


def own_rule():
    def aim_for_half(seen):
        rising = seen.index[-1] > seen.index[-3]
        return models.Limit(catch=seen.catch_at(0.5) * (1 + 0.1 * rising))

    return _projected(lambda model: model.with_rule(aim_for_half))


def fitted(seed):
    settings = {"kind": "state-space", "group": "flatfish", "seed": seed}
    fishery = models.Fishery(id="example", name="Simulated", history=_history(), model=settings)
    found = models.model_for(fishery).fitted
    return {
        "msy": found.posterior.figures()["msy"].mean(),
        "p_overfished": (found.outlook.b_over_bmsy[-1] < 1).mean(),
    }
