"""An assessment beside the one that it replaced."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.arrays import Floats
from models.basics.figures import exact, number, percent, untied
from models.operating_model import OperatingModel
from models.presets import build_scenario

from ..charts import plotting
from ..charts.plotting import Figure
from ..layout.markup import scrolling, table
from ..words import sentences

CHART = "versions"
_NONE = "—"


def side_by_side(
    before: OperatingModel, now: OperatingModel
) -> tuple[Component, dict[str, Figure]]:
    """At least one of them is by age."""
    old, new = _figures(before), _figures(now)
    rows = [
        (label, old.get(label, _NONE), new.get(label, _NONE))
        for label in (old | new if len(old) > len(new) else new | old)
    ]
    parts = [scrolling(table(["Result", "Before", "Now"], rows))]
    figures = {}
    if drawn := _histories(before, now):
        title, unit, figures[CHART] = drawn
        parts.append(plotting.chart_card(CHART, title, unit, "Stock level"))
    return html.Div(parts, className="side-by-side"), figures


def _figures(model: OperatingModel) -> dict[str, str]:
    scenario, units = build_scenario(model), model.fishery.units
    status, evidence = model.status(scenario), model.assessment.evidence(scenario.optimum)
    own, msy = status.benchmarks, model.reference_points(scenario).msy.catch
    found = {"Last year": str(status.year), "Catch": f"{number(status.catch)} {units.catch}"}
    if spawners := _spawners(model):
        last = float(np.interp(status.year, *spawners[1:]))
        found["Stock"] = f"{number(last, 4)} ({spawners[0]})"
    if not (own and own.in_amounts):
        found["Stock level"] = f"{percent(status.hypothesis.depletion)} of unfished"
    if own and evidence and evidence.by_age:
        found["Stock"] = f"{number(evidence.by_age.spawners[-1], 4)} {units.stock}"
        found["F"] = f"{number(untied(evidence.by_age.f[-1]))}, {own.f_meaning}"
        found["Fmsy"] = number(own.fmsy) + (f" ({own.proxy})" if own.proxy else "")
        for name, level in (("Blim", own.blim), ("Btrigger", own.btrigger)):
            if level:
                found[name] = f"{number(level * own.unfished, 5)} {units.stock}"
    for name, level in (("Target", scenario.target_percent), ("Limit", scenario.limit_percent)):
        found[name] = f"{exact(round(level, 1))}% of unfished"
        if own and own.in_amounts:
            found[name] = f"{number(level / 100 * own.unfished, 4)} {units.stock}"
    is_known = status.reliable and status.has_msy
    found["Lasting catch (MSY)"] = f"{number(msy)} {units.catch}" if is_known else "Not known"
    agreed = [each.sentence for each in status.findings if each.check == "reproduces"]
    found["Agreement"] = " ".join(agreed) or f"Not projected by age. {sentences.verdict(status)}."
    return found


def _spawners(model: OperatingModel) -> tuple[str, Floats, Floats] | None:
    """The assessment's own measure of its stock, with the years and the amounts."""
    fishery, evidence = model.fishery, model.assessment.evidence(1)
    measure = fishery.model.settings.get("measure", "spawning biomass")
    if evidence and evidence.by_age:
        return measure, evidence.years.astype(float), evidence.by_age.spawners
    if assessed := fishery.tables.get("assessed"):
        years, amounts = (np.array(assessed[name], float) for name in ("year", "biomass"))
        known = np.isfinite(amounts) & (years <= model.assessment.status(1).year)
        return measure, years[known], amounts[known]
    return None


def _histories(before: OperatingModel, now: OperatingModel) -> tuple[str, str, Figure] | None:
    """In the assessments' own measure if they share one, and otherwise as shares of unfished."""
    old, new = _spawners(before), _spawners(now)
    if old and new and old[0] == new[0]:
        unit = now.fishery.units.spawning_output or before.fishery.units.stock
        return new[0].capitalize(), unit, _chart(old[1:], new[1:])
    was, is_now = (each.assessment.evidence(1) for each in (before, now))
    if not (was and is_now):
        return None
    levels = ((each.years.astype(float), 100 * each.depletion) for each in (was, is_now))
    return "Stock level", "% of unfished", _chart(*levels)


def _chart(old: tuple[Floats, Floats], new: tuple[Floats, Floats]) -> Figure:
    years = np.concatenate([old[0], new[0]])
    return plotting.figure(
        [
            plotting.line(*new, "Now", plotting.OPTION, number),
            plotting.line(*old, "Before", plotting.STATUS_QUO, number, dash="6px,4px", width=2),
        ],
        keyed=True,
        xaxis=plotting.year_axis(int(years.min()), int(years.max())),
        yaxis=plotting.from_nil([old[1], new[1]], number),
    )
