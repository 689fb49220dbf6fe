"""The catch options and their assumptions in words, for the page and the sheet alike."""

from typing import NamedTuple

from models.basics.figures import in_full, number, percent, signed_percent
from models.evaluation.advice_round import AdviceRound
from models.evaluation.catch_options import CatchOption, Year
from models.features import AGES

from . import record


class Column(NamedTuple):
    title: str
    unit: str  # or what it is set against
    cells: list[str]  # one for each row, blank where its basis cannot be reached


def _change(share: float | None) -> str:
    return "–" if share is None else signed_percent(100 * share)


def _f(value: float) -> str:
    """Three decimals, so that a column lines up, or three digits of a small F."""
    return f"{value:.3f}" if value >= 0.01 else number(value)


def stock_figure(this: AdviceRound, year: Year) -> str:
    return in_full(year.biomass)


def stock_name(this: AdviceRound) -> str:
    own = this.yardstick.own
    return own.measure.capitalize() if own else "Stock"


def stock_unit(this: AdviceRound) -> str:
    own = this.yardstick.own
    return own.unit if own and own.unit else this.fishery.units.stock


def limit_unit(this: AdviceRound) -> str:
    return str(getattr(this.fishery.units, this.options.kind))


def columns(this: AdviceRound) -> list[Column]:
    table, units, told = this.options, this.fishery.units, this.yardstick
    reached = [(row, row.during, row.after) for row in table.rows if row.during and row.after]
    found: list[Column] = []

    def add(title: str, unit: str, figures: list[str]) -> None:
        in_turn = iter(figures)
        found.append(Column(title, unit, [next(in_turn) if r.during else "" for r in table.rows]))

    catches = [in_full(during.catch) for _, during, _ in reached]
    limits = [in_full(row.limit or 0) for row, _, _ in reached]
    if table.kind == "effort":
        add("Effort limit", units.effort, limits)
        against = f"on {in_full(table.in_force)}"
        add("Effort change", against, [_change(table.limit_change(r)) for r, _, _ in reached])
    elif limits != catches:
        add("Catch limit", units.catch, limits)
    add(f"Catch in {table.year}", units.catch, catches)
    if any(during.discards for _, during, _ in reached):
        add("Landings", units.catch, [in_full(during.landings) for _, during, _ in reached])
        add("Discards", units.catch, [in_full(during.discards or 0) for _, during, _ in reached])
    if table.kind == "catch" and not this.fishery.by_catch:
        add("Effort", units.effort, [in_full(during.effort) for _, during, _ in reached])
    add("F", this.status.f_meaning.removeprefix("the "), [_f(d.f) for _, d, _ in reached])
    stocks = [stock_figure(this, after) for _, _, after in reached]
    add(f"{stock_name(this)} in {table.year + 1}", stock_unit(this), stocks)
    changes = [_change(table.biomass_change(row)) for row, _, _ in reached]
    add("Stock change", f"on {table.year}", changes)
    changes = [_change(table.catch_change(row)) for row, _, _ in reached]
    add("Catch change", f"on {in_full(table.catch_before)} {units.catch}", changes)
    chances = [percent(row.p_below_limit or 0) for row, _, _ in reached]
    add(f"Chance under {told.limit.name}", f"in {table.year + 1}", chances)
    return found


def out_of_reach(row: CatchOption) -> str:
    return f"Cannot be reached. {row.why_not}"


def _catch_before(this: AdviceRound) -> str:
    table = this.options
    figure = f"{in_full(table.catch_before)} {this.fishery.units.catch}"
    if table.kind == "catch" and table.has_limit:
        return f"the limit in force, {figure}"
    year = this.status.year if table.kind == "catch" else table.year - 1
    return f"the catch of {year}, {figure}"


def notes(this: AdviceRound) -> list[str]:
    """What the columns mean."""
    table, limit = this.options, this.yardstick.limit
    line = limit.figure if this.yardstick.in_amounts else f"{limit.figure} of unfished"
    when = "at the start of the year" if table.opens_yearly else "the year's mean"
    futures = f"over all {this.scenario.futures:,} futures"
    if this.scenario.is_certain:
        futures = "from that one future, as uncertainty is switched off"
    return [
        f"The figures are the best estimate's, and the chance of being under {limit.name} "
        f"({line}) is {futures}.",
        f"The catch's change is against {_catch_before(this)}.",
        f"The stock is {when}.",
    ]


def assumptions(this: AdviceRound) -> list[tuple[str, str]]:
    """What is taken to happen between the data and the advice, and what follows from it."""
    table, scenario, units = this.options, this.scenario, this.fishery.units
    rows = [("Last year of data", str(this.status.year))]
    for year in table.interim:
        rows.append((f"Catch in {year.year}", f"{in_full(year.catch)} {units.catch}"))
        rows.append((f"F in {year.year}", _f(year.f)))
    stock = f"{stock_figure(this, table.opening)} {stock_unit(this)}"
    if table.opens_yearly:
        rows.append((f"{stock_name(this)} at the start of {table.year}", stock))
    else:
        rows.append((f"{stock_name(this)} in {table.year}, with no fishing", stock))
    if this.model.has(AGES):
        recruits = vars(scenario)["recruitment"]
        rows.append(("Recruits", "The assessment's own" if recruits is None else in_full(recruits)))
    label = f"{table.kind.capitalize()} limit in force"
    if not table.has_limit:
        label = f"{table.kind.capitalize()} that changes are from"
    return [*rows, (label, f"{in_full(table.in_force)} {limit_unit(this)}")]


def headline(this: AdviceRound) -> str:
    """With no rule there is no advice, but there are two figures that every group asks for."""
    table, unit = this.options, limit_unit(this)
    if agreed := record.agreed(this.fishery, table.year, table.kind, table.in_force):
        return agreed
    at_fmsy = next(row for row in table.rows if row.basis == "fmsy")
    if at_fmsy.limit is None or not at_fmsy.during:
        return f"No harvest rule sets the limit for {table.year}, so it is chosen from the options."
    limit = f"{'an effort' if table.kind == 'effort' else 'a catch'} limit"
    return (
        f"No harvest rule is set. Fishing at {this.yardstick.fmsy} in {table.year} would mean "
        f"{limit} of {in_full(at_fmsy.limit)} {unit}."
    )
