"""What the advice sheet says. It needs no Dash."""

from datetime import date

import numpy as np

from models.analyses.spr import USUAL_LEVELS, LengthEstimate
from models.assessments.evidence import Evidence
from models.basics.arrays import Floats
from models.basics.figures import exact, in_full, number, untied
from models.decisions import Kind
from models.evaluation.advice import Advice
from models.evaluation.advice_round import AdviceRound
from models.evaluation.advice_sheet import AdviceSheet, Grid, Pairs, Plot, Workings
from models.evaluation.record import Row, record_of, rows_for
from models.history import years_listed
from models.projection.equilibrium import best_curve

from ..words import advice as words
from ..words import catch_options, sentences
from ..words.record import with_unit

_VERDICTS = {"failure": "Exceptional", "warning": "Note", "pass": "As expected"}
_YEARS_WITHOUT_A_RECORD = 5
_OF_THE_MODEL = ("Stock model", "States of nature", "Recruitment")  # among a status's inputs


def advice_sheet(this: AdviceRound, version: str) -> AdviceSheet:
    fishery, status, year = this.fishery, this.status, this.options.year
    failures = [each.sentence for each in status.findings if each.verdict == "failure"]
    made_by = [f"Trynet {version}", f"{date.today():%d %B %Y}", f"data {fishery.stamp}"]
    if failures:
        made_by.append(sentences.verdict(status))
    made_by += ["Simulated data"] if fishery.simulated else []
    made_by += ["A case study"] if fishery.case_study else []
    record, fleets = record_of(this.model), catch_options.by_fleet(this)
    return AdviceSheet(
        title=f"{fishery.name}: {'advice' if this.advice else 'catch options'} for {year}",
        made_by=" · ".join(made_by),
        standing=words.standing(this),
        warning=" ".join(failures),
        advice=words.one_sentence(this),
        is_exceptional=bool(this.advice and this.advice.exceptional),
        stock=_stock(this),
        plots=_plots(this, record),
        year=year,
        calendar=catch_options.calendar(this),
        assumptions=catch_options.assumptions(this),
        options=_options(this),
        typed=len(this.typed),
        by_fleet=Grid(*fleets, catch_options.by_fleet_key(this)) if fleets[1] else None,
        workings=_workings(this, this.advice) if this.advice else None,
        basis=_basis(this),
        record=_record(this, record),
    )


def _has_a_past(this: AdviceRound) -> bool:
    return bool(this.status.past and len(this.status.past.years) > 1)


def _stock(this: AdviceRound) -> str:
    status, told = this.status, this.yardstick
    said = sentences.status_sentence(status, this.scenario, with_interval=not told.own)
    evidence = this.model.assessment.evidence(this.scenario.optimum)
    if evidence and evidence.by_length:
        return f"{said} {sentences.spr_sentence(evidence.by_length)}"
    if not _has_a_past(this):
        return f"{said} This model runs from given estimates, and has no past to draw."
    if not evidence or not (status.reliable or told.own) or np.isnan(evidence.pressure[-1]):
        return said
    fished, fmsy = f"{said} F in {evidence.years[-1]} was", told.fmsy
    if evidence.by_age and told.own:
        side = "above" if evidence.pressure[-1] > 1 else "under"
        f = number(untied(evidence.by_age.f[-1]))
        return f"{fished} {f}, {side} {fmsy} ({number(told.own.fmsy)})."
    return f"{fished} {number(evidence.pressure[-1], 2)} times {fmsy}."


def _plots(this: AdviceRound, record: list[Row]) -> list[Plot]:
    """ICES's four. A stock without ages has no recruits, and shows its effort or its index."""
    past = this.status.past
    units, evidence = this.fishery.units, this.model.assessment.evidence(this.scenario.optimum)
    estimate = evidence.by_length if evidence else None
    from_lengths = [_spr_plot(estimate)] if estimate and len(estimate.by_year) > 1 else []
    if not (past and _has_a_past(this)):
        return from_lengths

    def fished(title: str, unit: str, kind: str, amounts: Floats) -> Plot:
        agreed = {
            float(r.year): r.agreed for r in record if r.kind == kind and r.agreed is not None
        }
        unit += "; dashes are the limits agreed" if agreed else ""
        return Plot(title, unit, past.years, amounts, is_bars=True, marks=agreed)

    estimated = f"; estimated for {years_listed(past.estimated)}" if past.estimated else ""
    plots = [fished("Catch", units.catch + estimated, "catch", past.catch)]
    if evidence and evidence.by_age:
        years, recruits = evidence.years, evidence.by_age.recruits
        plots.append(Plot("Recruitment", "in the assessment's unit", years, recruits, True))
    elif np.isfinite(past.effort).any() and not this.fishery.by_catch:
        plots.append(fished("Effort", units.effort, "effort", past.effort))
    elif evidence and evidence.indices:
        index = evidence.indices[0]
        plots.append(Plot("Index", index.name, np.floor(index.years), index.observed, True))
    if estimate:
        return [*plots, *from_lengths]
    if evidence:
        plots.append(_fishing(this, evidence))
    return [*plots, _stock_plot(this, evidence)]


def _spr_plot(estimate: LengthEstimate) -> Plot:
    years, fits = np.array([*estimate.by_year]), estimate.by_year.values()
    spr, low, high = 100 * np.transpose([(each.spr, each.spr_low, each.spr_high) for each in fits])
    levels = {name: 100 * level for name, level in USUAL_LEVELS.items()}
    return Plot("SPR", "%, with its 80% range", years, spr, False, (low, high), levels)


def _fishing(this: AdviceRound, evidence: Evidence) -> Plot:
    told, years = this.yardstick, evidence.years
    if evidence.by_age and told.own:
        unit = told.own.f_meaning.removeprefix("the ")
        return Plot("F", unit, years, evidence.by_age.f, levels={told.fmsy: told.own.fmsy})
    return Plot("F", f"times {told.fmsy}", years, evidence.pressure, levels={told.fmsy: 1.0})


def _stock_plot(this: AdviceRound, evidence: Evidence | None) -> Plot:
    told, past, interval = this.yardstick, this.status.past, None
    assert past
    years, level, unit = past.years, past.depletion.median, told.unit
    if evidence:
        years, level = evidence.years, evidence.depletion
    # An accepted assessment's errors in earlier years are not known.
    if evidence and evidence.depletion_interval and not told.own:
        low, high = evidence.depletion_interval
        interval, unit = (low * told.whole, high * told.whole), f"{unit}, with its 95% interval"
    levels = {line.label: line.level * told.whole for line in (told.target, told.limit)}
    return Plot(told.title, unit, years, level * told.whole, False, interval, levels)


def _options(this: AdviceRound) -> Grid:
    columns = catch_options.columns(this)
    rows = [
        [row.label, *(each.cells[at] for each in columns)]
        if row.during
        else [row.label, catch_options.out_of_reach(row)]
        for at, row in enumerate(this.options.rows)
    ]
    headings = ["Basis", *(f"{each.title}\n{each.unit}" for each in columns)]
    return Grid(headings, rows, " ".join(catch_options.notes(this)))


def _workings(this: AdviceRound, advice: Advice) -> Workings:
    rule, drawn = words.rule_in_words(this, advice), words.as_drawn(advice, this.yardstick)
    across, up = words.axes(advice, this.fishery, this.yardstick)
    dot = {drawn.indicator: drawn.limit}
    unit = f"{up[0].lower()}{up[1:]}; the dot is the advice"
    plot = Plot("The rule", unit, drawn.line[0], drawn.line[1], marks=dot, across=across)
    checks = [
        (name, " ".join(f"{each.sentence} {each.remedy}".strip() for each in found))
        for verdict, name in _VERDICTS.items()
        if (found := [each for each in advice.checks if each.verdict == verdict])
    ]
    if rule.untried:
        checks.append(("Not checked", rule.untried))
    read = rule.index_read
    index = Grid(read["headings"], read["rows"], read["about"]) if read else None
    return Workings(rule.steps, plot, index, checks)


def _basis(this: AdviceRound) -> Pairs:
    status, fishery = this.status, this.fishery
    inputs = {each.label: f"{each.value.removesuffix('.')}." for each in status.inputs}
    if vars(this.scenario).get("recruitment") is not None:
        inputs["Recruitment"] = f"Set at {in_full(vars(this.scenario)['recruitment'])} each year."
    rows = [(label, inputs[label]) for label in _OF_THE_MODEL if label in inputs]
    found = [
        each.sentence
        for each in status.findings
        if each.verdict == "warning" or (each.check, each.verdict) == ("reproduces", "pass")
    ]
    trust = "Agreement" if status.benchmarks else "Reliability"
    rows.append((trust, " ".join([f"{sentences.verdict(status)}.", *found])))
    rows.append(("Reference points", _reference_points(this)))
    if this.advice:
        rule = words.rule_in_words(this, this.advice)
        settings = "; ".join(f"{label}: {value}" for label, value in rule.settings)
        rows += [("Harvest rule", rule.about), ("Its settings", f"{settings}.")]
    else:
        rows.append(("Harvest rule", "None is set."))
    provisos = [each for each in (*status.provisos, fishery.caution) if each and each not in found]
    rows.append(("Provisos", " ".join(provisos)))
    rows.append(("Source", fishery.credit or ""))
    return [(label, text) for label, text in rows if text]


def _reference_points(this: AdviceRound) -> str:
    told, own = this.yardstick, this.yardstick.own
    of_unfished = "" if told.in_amounts else " of unfished"
    said = [
        f"{line.label}: {line.figure}{of_unfished}"
        + (" (assumed)" if line.is_assumed and not told.in_amounts else "")
        for line in (told.limit, told.target)
    ]
    fmsy = float(np.mean(best_curve(this.model, this.scenario).fmsy))
    source = "" if not own or own.is_stated else " (Trynet's estimate)"
    return f"{'; '.join(said)}. {told.fmsy_is(fmsy)}{source}, where F is {this.status.f_meaning}."


def _record(this: AdviceRound, on_record: list[Row]) -> Grid:
    """Up to this advice. With nothing on record, it has the last few years' catches."""
    fishery, options = this.fishery, this.options
    first = min([this.status.year + 1 - _YEARS_WITHOUT_A_RECORD, *(r.year for r in on_record)])
    rows = rows_for(this.model, first, options.year, options.kind, this.advice)
    rows = [row for row in rows if {row.advised, row.agreed, row.catch} != {None}]
    key = "" if on_record else "No earlier advice, and no limit agreed, is on record."

    def figure(value: float | None, kind: Kind) -> str:
        return "–" if value is None else with_unit(in_full(value), kind, fishery)

    def agreed(row: Row) -> str:
        if row.agreed is None:
            return "–"
        if row.source == "rule":
            return f"{figure(row.agreed, row.kind)}, as advised"
        return with_unit(exact(row.agreed), row.kind, fishery)

    columns = {
        "Year": [str(row.year) for row in rows],
        "Advice": [figure(row.advised, row.kind) for row in rows],
        "Limit agreed": [agreed(row) for row in rows],
    }
    if any(row.kind == "effort" for row in rows):
        columns["Effort"] = [figure(row.effort, "effort") for row in rows]
    columns["Catch"] = [figure(row.catch, "catch") for row in rows]
    columns["Limit used"] = [
        f"{row.taken / row.agreed:.1%}" if row.agreed and row.taken is not None else "–"
        for row in rows
    ]
    columns["Reason"] = [row.reason for row in rows]
    columns = {name: cells for name, cells in columns.items() if set(cells) - {"–", ""}}
    cells = [list(row) for row in zip(*columns.values(), strict=True)]
    return Grid([*columns], cells, key, ends_in_words="Reason" in columns)
