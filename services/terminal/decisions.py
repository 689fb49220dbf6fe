"""Projections, advice, trials and reference points."""

from collections.abc import Callable

import numpy as np

from models.basics.figures import (
    a_year,
    amount,
    exact,
    exact_percent,
    in_unit,
    money,
    number,
    percent,
)
from models.economics.profit import VALUED_YEARS
from models.evaluation.measures import in_figures
from models.evaluation.scores import score_named
from models.evaluation.statistics import STATISTICS
from models.evaluation.yardstick import Yardstick

from ..results.records import Record, measures_in, on_record, yardstick_in
from .console import print_result, table_of
from .fleet_answers import show_answers

_COLUMNS = {
    "catch": "Catch, {catch}",
    "ofl": "OFL, {catch}",
    "effort": "Effort, {effort}",
    "profit": "Profit",
    "boats": "Boats",
    "p_closure": "Chance of closure",
    "p_short": "Chance quota not caught",
}
_DISCARDS = {"landings": "Landed, {catch}"}
_PUT_BACK = {"discards": "Put back, dead, {catch}"}
_OF_SIZES = {"f": "F", "spr": "SPR", "value": "Value, {catch}"}  # short, since there are many
_POINTS = {"msy": "MSY", "f01": "F0.1", "mey_variable": "MEY (variable)", "mey": "MEY"}
_OPENINGS = {"pass": "", "warning": "Note: ", "failure": "Exceptional: "}
_USUAL_RISK = {"effort": "p_closure", "catch": "p_short"}
_BOUNDS = {
    "effort": "the level of effort",
    "catch": "the catch limit",
    "f": "the limit on F",
    "fleet": "what the fleet can catch",
}


def show_run(record: Record) -> None:
    units = record["units"]
    currency = units["currency"] or ""
    told, columns = yardstick_in(record), {"Year": [str(year) for year in record["years"]]}
    level = [told.whole * np.array(record["depletion"][e]) for e in ("median", "low", "high")]
    show = number if told.in_amounts else "{:.0f}".format
    columns[f"{told.title if told.own else 'Stock'}, {told.unit} (80% range)"] = [
        "{} ({}–{})".format(*map(show, year)) for year in zip(*level, strict=True)
    ]
    headings = _COLUMNS | (_DISCARDS if told.has_discards or told.of_landings else {})
    unshown = {"spr", "mean_size"}
    if told.of_landings or "reserve_percent" in record["levers"]:
        headings, unshown = headings | _OF_SIZES, set()
        unshown |= set() if any(record["p_closure"]) else {"p_closure"}
    if told.of_landings and record["landings"]:
        headings |= _PUT_BACK
        unshown |= set() if record["managed_by"] == "catch" else {"catch"}
    headings["p_below_limit"] = f"Chance under {told.limit.name.removeprefix('the ')}"
    for measure, edges in measures_in(record):
        is_idle = measure.key in ("p_short", "p_closure") and not any(edges["median"])
        if is_idle and measure.key != _USUAL_RISK[record["managed_by"]]:
            continue
        if measure.key in unshown:
            continue
        if (measure.key in headings or not measure.placed) and on_record(record, measure):
            heading = headings.get(measure.key) or score_named(measure.key).label
            cells = [in_figures(value, measure.kind, currency) for value in edges["median"]]
            columns[heading.format(**units)] = cells
    table = table_of(*columns)
    for row in zip(*columns.values(), strict=True):
        table.add_row(*row)
    levers = record["levers"]
    lines = [
        f"Region {region}: {amount(area['catch']['median'], 2)} {units['catch']} a year; closed "
        f"early in {percent(area['p_closure'])} of years."
        for region, area in record["by_region"].items()
        if len(record["by_region"]) > 1
    ]
    lines += [
        f"Sector {sector}: {_sector(own, units, told)}."
        for sector, own in record["by_sector"].items()
    ]
    lines += [
        f"{name}: F {number(f)}, against an F0.1 of {number(record['f01_by_species'][name])}."
        for name, f in record.get("f_by_species", {}).items()
    ]
    lines += _own_words(told)
    binding = {name: record["bound_by"].get(key, 0) for key, name in _BOUNDS.items()}
    if shares := [
        f"{name}, in {percent(share)} of years" for name, share in binding.items() if share
    ]:
        lines.append(f"What sets the catch: {'; '.join(shares)}.")
    if npv := record["npv"]:
        middle, low, high = (money(npv[key], currency) for key in ("median", "low", "high"))
        terms = f"over {VALUED_YEARS} years at {exact(levers['discount_percent'])}%"
        lines.append(
            f"Net present value {terms}: {middle} (80% range {low} to {high}), {units['money']}."
        )
    if record["boats"]:
        today = record["boats_today"]
        if (gone := round(today - min(record["boats"]["median"]))) > 0:
            lines.append(f"{gone:,} of today's {today:,.0f} boats leave.")
        if levers["buyback_boats"]:
            when = record["payback_year"]
            lines.append(f"The buy-back {f'pays for itself in {when}' if when else 'never pays'}.")
    if (unfished := max(record["effort_without_room"])) > 1e-3 * max(record["effort"]["high"]):
        lines.append(
            f"The fleet has too few days in the open months: up to {number(unfished, 2)} "
            f"{units['effort']} a year cannot be fished."
        )
    what = f"the middle of {levers['futures']:,} futures"
    if levers["uncertainty"] == "none":
        what = "the best estimate, with no uncertainty"
    print_result(record, what, table, *lines)


def _sector(own: Record, units: Record, yardstick: Yardstick) -> str:
    taken = (own.get(yardstick.taken) or own["catch"])["median"]
    said = [in_unit(amount(taken, 2), a_year(units["catch"]))]
    if yardstick.of_landings:
        said[0] = f"lands {said[0]}"
    if own["profit"]:
        said.append(f"clearing {money(own['profit']['median'], units['currency'])}")
    if own.get("trips"):
        said.append(f"in {number(own['trips'], 2)} trips")
    elif "trips" in own:
        said.append(f"in {percent(own['share_of_todays_trips'])} of today's trips")
    if own.get("kept_per_trip"):
        said.append(f"keeping {number(own['kept_per_trip'], 2)} a trip")
    return ", ".join(said)


def _own_words(yardstick: Yardstick) -> list[str]:
    if not (own := yardstick.own):
        return []
    lines = (yardstick.limit, yardstick.target)
    said = [f"{line.label}: {line.figure}." for line in lines]
    said.append(f"F is {own.f_meaning}, and {own.fmsy_name} is {number(own.fmsy)}.")
    if own.has_discards:
        said.append("The catch is landings and dead discards.")
    return [" ".join(said)]


def _also_capped(cap: float | None) -> list[str]:
    return [] if cap is None else [f"Projections of it also hold to an effort cap of {exact(cap)}."]


def _overfishing_limit(record: Record) -> list[str]:
    if record["ofl"] is None:
        return []
    return [
        f"The overfishing limit (OFL) is {number(record['ofl'], 5)} {record['units']['catch']}."
    ]


def _on_record(record: Record) -> list[str]:
    """Any other limit that was agreed, and why the advice has changed."""
    lines = [
        f"The limit agreed for {row['year']} is {exact(row['agreed'])} "
        f"{record['units'][row['kind']]}. {row['reason']}".strip()
        for row in record["record"]
        if row["year"] >= record["year"] - 1 and row["source"] in ("typed", "tac")
    ]
    for change in record["hindsight"]["changes"]:
        noise = 1e-4 * max(change["before"], change["now"])
        catch, data, rule = (
            ("+" if part > 0 else "") + number(part) if abs(part) > noise else "0"
            for part in change["causes"].values()
        )
        lines.append(
            f"The advice for {change['since']} was {number(change['before'], 5)}. Of the change, "
            f"{catch} is from the catch taken, {data} from new data and {rule} from the rule."
        )
    return lines


def show_advice(record: Record) -> None:
    table, unit = table_of("Step", "Value"), record["units"][record["limit_on"]]
    units = record["units"] | {"index": record["index_unit"], "stock": record["units"]["biomass"]}
    for step in record["steps"]:
        shown = f"{number(step['value'], 5)} {units.get(step['kind'], '')}".strip()
        shown = shown.replace(" %", "%")
        if step["kind"] == "share":
            shown = f"{number(100 * step['value'])}%"
        table.add_row(step["label"], shown)
    lines = [
        f"The limit for {record['year']} is {number(record['limit'], 5)} {unit}.".replace(
            " %", "%"
        ),
        *_overfishing_limit(record),
        *_also_capped(record["effort_cap"]),
        *_on_record(record),
        *(
            f"{_OPENINGS[each['verdict']]}{each['sentence']} {each['remedy']}"
            for each in record["checks"]
        ),
    ]
    print_result(
        record,
        f"advice by the {record['rule']} rule, on data to {record['newest_data']}",
        table,
        *lines,
    )


def show_evaluation(record: Record) -> None:
    results = record["results"]
    table = table_of("Risk (Prob3)", "Weight", *results)
    table.columns[0].no_wrap = True
    for key, world in record["operating_models"].items():
        cells = (
            f"{percent(e[key]['risk'])} {'ok' if e[key]['passes'] else 'FAILS'}"
            for e in results.values()
        )
        table.add_row(key, number(world["weight"]), *cells)
    table.add_section()
    for name in next(iter(record["weighted"].values())):
        if measure := STATISTICS.get(name):
            show: Callable[[float], str] = number
            if measure.kind in ("chance", "share"):
                show = yardstick_in(record).brief if name == "stock" else percent
            means = (show(each.get(name, 0)) for each in record["weighted"].values())
            table.add_row(name, "mean", *means)
    passing = ", ".join(option for option, passes in record["passes"].items() if passes) or "none"
    verdict = (
        f"Within a risk of {exact_percent(record['risk_limit'])} in every weighted model: "
        f"{passing}."
    )
    keys = [f"{key}: {world['name']}." for key, world in record["operating_models"].items()]
    keys += [
        f"{n}: {STATISTICS[n].label}."
        for n in STATISTICS
        if n in next(iter(record["worst"].values()))
    ]
    print_result(record, "each option in each operating model", table, verdict, *keys)


def show_reference(record: Record) -> None:
    units = record["units"]
    columns = {"": f"Catch, {units['catch']}"}
    if record["has_effort"]:
        columns |= {"effort_": f"Effort, {units['effort']}"}
        columns |= {"catch_rate_": f"Catch rate, {units['catch_rate']}"}
    if record["f_msy"] is not None:
        columns |= {"f_": "F"}
    told = yardstick_in(record)
    stock = f"{told.title if told.own else 'Stock'}, {told.after_figure}"
    table = table_of("", *columns.values(), stock)
    for key, label in (_POINTS | {"msy": told.msy}).items():
        if record[key] is not None:
            figures = (number(record[f"{part}{key}"]) for part in columns)
            table.add_row(label, *figures, told.figure(record[f"depletion_{key}"]))
            spans = [record["intervals"].get(f"{part}{key}", ()) for part in columns]
            if any(spans):
                table.add_row("  95% interval", *("–".join(map(number, s)) for s in spans))
    when = "at the last year's fishing power"
    if record["future_trend"]:
        years = record["levers"]["trend_years"]
        when = f"after {years} {'year' if years == 1 else 'years'} of creep and cost growth"
    lines = [f"Best estimates, {when}.", *_own_words(told)]
    if told.own:
        lines.append(f"{told.msy_title}, as the assessment has it. Another F may give more.")
    for key, aim in (("effort_by_month", "MSY"), ("effort_by_month_mey", "MEY")):
        if record.get(key) and record[aim.lower()] is not None:
            lines.append(f"The best months for {aim}: --set effort_by_month={record[key]}")
    if record["mey_note"]:
        lines.append(record["mey_note"])
    if units["money"] and record["has_effort"]:
        for key, label in (("", "all costs"), ("_variable", "daily costs")):
            rate = record[f"break_even_catch_rate{key}"]
            table.add_row(f"Break-even, {label}", "", "", "never" if rate is None else number(rate))
    if not units["money"]:
        lines.append("MEY and break-even need prices and costs, and this fishery has none.")
    print_result(record, "reference points", table, *lines)
    if "best_quotas" in record:
        show_answers(record)
