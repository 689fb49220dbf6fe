"""The catch options and their assumptions in words, for the page and the sheet alike."""

import math
from typing import NamedTuple

from models.basics.figures import (
    OF_TODAYS,
    in_full,
    in_unit,
    number,
    percent,
    signed_percent,
    untied,
)
from models.evaluation.advice_round import AdviceRound
from models.evaluation.catch_options import CatchOption, Year
from models.evaluation.worlds import ACCEPTABLE_RISK

from . import record
from .option import listed, size_rules_in_words

_LONGEST_F_NAME = 24
_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1, ""))  # as a stock's eggs are counted


class Column(NamedTuple):
    title: str
    unit: str  # or what it is set against
    cells: list[str]  # one for each row, blank where its basis cannot be reached


def _change(share: float | None) -> str:
    return "–" if share is None else signed_percent(100 * share)


def _f(value: float) -> str:
    """Three digits, with any noughts."""
    value = untied(value)
    return f"{value:#.3g}" if 1e-4 <= value < 100 else number(value)


def _part(part: float, whole: float) -> str:
    """To the decimals of the whole, so that the parts add up to it."""
    decimals = len(in_full(whole).partition(".")[2])
    if whole >= 1e9 or not part:
        return in_full(part)
    if part > 0 and not round(part, decimals):
        return f"<{10**-decimals:.{decimals}f}"
    return f"{part:,.{decimals}f}"


def _catch(row: CatchOption, during: Year) -> float:
    """One that meets its limit is that limit, so that the two are not rounded apart."""
    is_met = row.limit is not None and math.isclose(row.limit, during.catch, rel_tol=1e-6)
    return row.limit if is_met and row.limit else during.catch


def stock_name(this: AdviceRound) -> str:
    own = this.yardstick.own
    return own.measure.capitalize() if own else "Stock"


def stock_unit(this: AdviceRound) -> str:
    """Where it is counted in no known unit, its name has said what it is."""
    own = this.yardstick.own
    unit = own.unit if own and own.unit else this.fishery.units.stock
    return "units" if own and own.measure in unit else unit


def _f_name(this: AdviceRound) -> str:
    """For a heading. It is blank if it needs a sentence."""
    own = this.yardstick.own
    name = own.f_meaning.removeprefix("the ") if own else "catch over stock"
    return name if len(name) <= _LONGEST_F_NAME else ""


def limit_unit(this: AdviceRound) -> str:
    return str(getattr(this.fishery.units, this.options.kind))


def columns(this: AdviceRound) -> list[Column]:
    table, units, told = this.options, this.fishery.units, this.yardstick
    reached = [(row, row.during, row.after) for row in table.rows if row.during and row.after]
    found: list[Column] = []

    def add(title: str, unit: str, figures: list[str]) -> None:
        in_turn = iter(figures)
        found.append(Column(title, unit, [next(in_turn) if r.during else "" for r in table.rows]))

    catches = [in_full(_catch(row, during)) for row, during, _ in reached]
    limits = [in_full(row.limit or 0) for row, _, _ in reached]
    if table.kind == "effort":
        add("Effort limit", units.effort, limits)
        against = f"on {in_full(table.in_force)}"
        add("Effort change", against, [_change(table.limit_change(r)) for r, _, _ in reached])
    elif limits != catches:
        add("Catch limit", units.catch, limits)
    add(f"Catch in {table.year}", units.catch, catches)
    if any(during.discards for _, during, _ in reached):
        add("Landings", units.catch, [_part(d.landings, d.catch) for _, d, _ in reached])
        add("Discards", units.catch, [_part(d.discards or 0, d.catch) for _, d, _ in reached])
    if table.kind == "catch" and not this.fishery.by_catch:
        add("Effort", units.effort, [in_full(during.effort) for _, during, _ in reached])
    add("F", _f_name(this), [_f(d.f) for _, d, _ in reached])
    stocks, unit = [after.biomass for _, _, after in reached], stock_unit(this)
    size, large = next(each for each in _LARGE if max(stocks) >= each[0] or each[0] == 1)
    figures = [f"{each / size:,.4f}" if large else in_full(each) for each in stocks]
    add(f"{stock_name(this)} in {table.year + 1}", f"{large} {unit}".strip(), figures)
    if not told.in_amounts:  # as its reference points are told
        add("Stock level", "of unfished", [f"{100 * a.depletion:.1f}%" for _, _, a in reached])
    changes = [_change(table.biomass_change(row)) for row, _, _ in reached]
    add("Stock change", f"on {table.year}", changes)
    changes = [_change(table.catch_change(row)) for row, _, _ in reached]
    add("Catch change", f"on {in_full(table.catch_before)}", changes)
    chances = [percent(row.p_below_limit or 0) for row, _, _ in reached]
    line = told.limit.name if told.limit.is_point else told.limit.figure
    add(f"Chance under {line}", f"in {table.year + 1}", chances)
    return found


def out_of_reach(row: CatchOption) -> str:
    return f"Cannot be reached. {row.why_not}"


def _catch_before(this: AdviceRound) -> str:
    table = this.options
    figure = in_unit(in_full(table.catch_before), this.fishery.units.catch)
    if table.kind == "catch" and table.has_limit:
        return f"the limit in force, {figure}"
    year = this.status.year if table.kind == "catch" else table.year - 1
    return f"the catch of {year}, {figure}"


def notes(this: AdviceRound) -> list[str]:
    """What the columns mean."""
    table, limit = this.options, this.yardstick.limit
    line = limit.figure if this.yardstick.in_amounts else f"{limit.figure} of unfished"
    when = {
        "opening": "at the start of the year",
        "spawning": "that at spawning time, with the same fishing carried on",
        "mean": "the year's mean, with the same fishing carried on",
    }[table.stock_is]
    futures = f"over all {this.scenario.futures:,} futures"
    if this.scenario.is_certain:
        futures = "from that one future, as uncertainty is switched off"
    said = [
        f"The figures are the best estimate's, and the chance that the stock is under {limit.name} "
        f"({line}) is {futures}.",
        f"The catch's change is against {_catch_before(this)}.",
        f"The stock is {when}.",
    ]
    if not _f_name(this):
        said.append(f"F is {this.status.f_meaning}.")
    unbound = [each.name for each in this.fishery.sectors if not each.managed or each.set_aside]
    if unbound:
        said.append(f"The catch includes that of {listed(unbound)}, which no limit stops.")
    return said


def _by_year(figures: list[str], unit: str = "") -> str:
    if len(figures) > 1 and len(set(figures)) == 1:
        return f"{figures[0]} {unit}".strip() + " each year"
    return f"{listed(figures)} {unit}".strip()


def what_follows(this: AdviceRound) -> list[tuple[str, str]]:
    """From the assumptions: the years between the data and the advice, and the stock then."""
    table, rows = this.options, []
    if between := table.interim:
        years = "–".join(dict.fromkeys(str(each.year) for each in (between[0], between[-1])))
        catches = _by_year([in_full(each.catch) for each in between], this.fishery.units.catch)
        rows.append((f"Catch in {years}", catches))
        rows.append((f"F in {years}", _by_year([_f(each.f) for each in between])))
    stock = in_unit(in_full(table.opening.biomass), stock_unit(this))
    if not this.yardstick.in_amounts:
        stock += f" ({percent(table.opening.depletion)} of unfished)"
    when = f"at the start of {table.year}"
    if table.stock_is != "opening":
        when = f"in {table.year}, with no fishing"
    rows.append((f"{stock_name(this)} {when}", stock))
    if this.expected.recruits is not None:
        rows.append((f"Recruits in {table.year}", in_full(this.expected.recruits)))
    return rows


def last_limit_name(this: AdviceRound) -> str:
    table = this.options
    is_a_cap = table.kind == "effort" and in_full(table.in_force) != in_full(this.status.effort)
    if table.has_limit or is_a_cap:
        return f"{table.kind.capitalize()} limit in force"
    return f"{table.kind.capitalize()} in {this.status.year} (no limit was set)"


def assumptions(this: AdviceRound) -> list[tuple[str, str]]:
    last_limit = in_unit(in_full(this.options.in_force), limit_unit(this))
    return [(last_limit_name(this), last_limit), *what_follows(this)]


def calendar(this: AdviceRound) -> str:
    table = this.options
    said = f"The data end in {this.status.year}, and the advice is for {table.year}"
    if not table.interim:
        return f"{said}, so no year lies between."
    if this.scenario.interim_catch is not None:
        return f"{said}. The catch between them is the one that was given."
    if table.has_limit or table.kind == "effort":
        return f"{said}. Until then the fleet fishes under the limit in force."
    return f"{said}. Until then F stays as it was."


def by_fleet(this: AdviceRound) -> tuple[list[str], list[list[str]]]:
    """The headings, and a row for each fleet and for them all. With one fleet, it has no rows."""
    fished = [(row, row.during) for row in this.options.rows if row.during and row.during.catch]
    if len(this.fishery.sectors) < 2 or not fished:
        return [], []
    rows = [
        [sector.name, *(_part(year.by_sector[at], year.catch) for _, year in fished)]
        for at, sector in enumerate(this.fishery.sectors)
    ]
    rows.append(["All fleets", *(in_full(_catch(row, year)) for row, year in fished)])
    return ["Fleet", *(row.label for row, _ in fished)], rows


def by_fleet_key(this: AdviceRound) -> str:
    discards = ", with its dead discards" if this.yardstick.has_discards else ""
    return f"Each fleet's catch in {this.options.year}{discards}, in {this.fishery.units.catch}."


def headline(this: AdviceRound) -> str:
    """With no rule there is no advice, but every group asks what Fmsy would allow."""
    table = this.options
    if agreed := record.agreed(this.fishery, table.year, table.kind, table.in_force):
        return agreed
    at_fmsy = next(row for row in table.rows if row.basis == "fmsy")
    said = f"No harvest rule sets the limit for {table.year}"
    if at_fmsy.limit is None or not at_fmsy.during:
        return f"{said}, so it is to be chosen from the options."
    limit = f"{'an effort' if table.kind == 'effort' else 'a catch'} limit"
    limit += f" of {in_unit(in_full(at_fmsy.limit), limit_unit(this))}"
    if change := table.limit_change(at_fmsy):
        way = f"{'up' if change > 0 else 'down'} {percent(abs(change))}"
        is_from_today = limit_unit(this).startswith(OF_TODAYS) and table.in_force == 100
        limit += f", {way}" if is_from_today else f", {way} from {in_full(table.in_force)}"
    rules = size_rules_in_words(this.scenario, this.fishery, in_full=False)
    provided = f"with {listed(rules)}, " if rules else ""
    said += f"; {provided}{this.yardstick.fmsy} would mean {limit}."
    if (risk := at_fmsy.p_below_limit or 0) > ACCEPTABLE_RISK:
        line = this.yardstick.limit.name
        said += (
            f" The risk that the stock is under {line} in {table.year + 1} is then {percent(risk)}."
        )
    return said
