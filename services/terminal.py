"""Records as readable tables for the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, TextColumn
from rich.progress import Progress as Bars
from rich.table import Table

from models.analyses.logbooks.cleaning import RULES
from models.assessments.evidence import Progress
from models.basics.figures import money, number, percent, tally
from models.economics.profit import VALUED_YEARS
from models.evaluation.statistics import STATISTICS

from .fit_records import kobe_point
from .records import Record


def _console() -> Console:
    # Names come from users' files, so square brackets in them must stay text.
    return Console(markup=False, highlight=False, emoji=False)


@contextmanager
def progress_bar(transient: bool = True) -> Iterator[Progress]:
    """On stderr, so that it stays out of any JSON."""
    columns = (BarColumn(20), TextColumn("{task.description}", markup=False))
    with Bars(*columns, console=Console(stderr=True), transient=transient) as bars:
        task = bars.add_task("", total=1)
        yield lambda done, doing: bars.update(task, completed=done, description=doing)


def _table(first: str, *others: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column(first, overflow="fold")
    for heading in others:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def _show(record: Record, subject: str, table: Table, *lines: str) -> None:
    console = _console()
    study = " (a case study, not current advice)" if record["case_study"] else ""
    console.print(f"{record['name']}{study}: {subject}", style="bold")
    if not record["reliable"]:
        console.print("NOT RELIABLE: do not base a decision on these numbers.", style="bold red")
    console.print(table)
    for line in (*lines, *record["provisos"]):
        console.print(line)
    for warning in record["warnings"]:
        console.print(f"Warning: {warning}", style="yellow")
    for note in record["notes"]:
        console.print(f"Note: {note}", style="dim")


def show_fit(record: Record) -> None:
    unit, others = record["units"]["catch"], record["other_optima"]
    options = {k: ", ".join(v) if isinstance(v, list) else v for k, v in record["options"].items()}
    outlook, options["prior"] = record.get("outlook"), options.get("prior") or None
    table = _table(
        "",
        "Posterior median" if outlook else "Best fit",
        "95% interval",
        *(f"Optimum {n + 2}" for n in range(len(others))),
    )
    for key, label, scale in (
        ("depletion", f"Stock level in {record['last_year']}, % of unfished", 100),
        ("b_over_bmsy", "B/Bmsy", 1),
        ("f_over_fmsy", "F/Fmsy", 1),
        ("msy", f"MSY, {unit}", 1),
        ("r", "r, a year", 1),
        ("K", f"K, {unit}", 1),
        ("B0", f"B0, {unit}", 1),
        ("p", "Shape p", 1),
        ("steepness", "Steepness", 1),
        ("natural_mortality", "M, a period", 1),
        ("creep_percent", "Creep, % a year", 1),
        ("process_error", "Process error", 1),
        ("persistence", "Its persistence", 1),
    ):
        if record.get(key) is None:
            continue
        low, high = record["intervals"].get(key, (0, 0))
        table.add_row(
            label,
            number(record[key] * scale),
            f"{number(low * scale)} to {number(high * scale)}" if low != high else "",
            *(number(other[key] * scale) for other in others),
        )
    if not outlook:
        best, *rest = (f"{fit['log_likelihood']:.4f}" for fit in (record, *others))
        table.add_row("Log-likelihood", best, "", *rest)
    _show(
        record,
        f"fit to {record['first_year']}–{record['last_year']}",
        table,
        *(_posterior_lines(record) if outlook else []),
        "; ".join(f"{k}: {v}" for k, v in options.items() if v is not None and v is not False),
        *map(_peel, record["retrospective"]["peels"]),
    )


def _posterior_lines(record: Record) -> list[str]:
    outlook, learned = record["outlook"], record["learned"]
    low, middle, high = (number(outlook["b_over_bmsy"][key], 2) for key in ("10", "50", "90"))
    said = {check["check"]: check["sentence"] for check in record["checks"]}
    return [
        f"The outlook, which projections use: B/Bmsy {middle} (80% range {low} to {high}), and a "
        f"{percent(outlook['p_overfished'])} chance of being under Bmsy.",
        f"The data removed {percent(learned['r'])} of the prior's variance in r, "
        f"{percent(learned['K'])} in K and {percent(learned['depletion'])} in the stock level.",
        *(said[check] for check in ("rival", "sampler") if check in said),
    ]


def show_stocks(record: Record) -> None:
    table, console = _table("Stock", "Year", "B/Bmsy", "F/Fmsy", "Under Bmsy", "Fit"), _console()
    fits = {name: fit for name, fit in record["stocks"].items() if "error" not in fit}
    for name, fit in fits.items():
        stock, fishing, chance = kobe_point(fit)
        cells = (number(stock, 2), number(fishing, 2), "" if chance is None else percent(chance))
        table.add_row(name, str(fit["last_year"]), *cells, "" if fit["reliable"] else "unreliable")
    console.print(table)
    for line in set.intersection(*(set(fit["provisos"]) for fit in fits.values())) if fits else ():
        console.print(line)
    for name in record["stocks"].keys() - fits.keys():
        console.print(f"{name}: {record['stocks'][name]['error']}", style="yellow")


def _peel(peel: Record) -> str:
    failure = peel["failure"] and f"failed ({peel['failure']})"
    result = failure or f"{percent(peel['depletion'])} of unfished in that year"
    return f"With data to {peel['last_year']}: {result}."


def show_reading(record: Record) -> None:
    series = {f"Catch, {record['units']['catch']}": record["catch"]}
    if record["effort"]:
        series[f"Effort, {record['units']['effort']}"] = record["effort"]
    series |= record["indices"]
    if found := record.get("assessment"):
        series[found["measure"].capitalize()] = [found["biomass"].get(y) for y in record["years"]]
    table, console = _table("Year", *series), _console()
    for year, *values in zip(record["years"], *series.values(), strict=True):
        table.add_row(str(year), *("" if value is None else number(value, 7) for value in values))
    console.print(table)
    for note in record["notes"]:
        console.print(f"Note: {note}")


def show_forecast(record: Record) -> None:
    table, console = _table("Region", "Potential catch", "Terms kept"), _console()
    for name, fit in record["regions"].items():
        table.add_row(
            name, number(fit["potential_catch"]), "; ".join(list(fit["coefficients"])[2:])
        )
    console.print(
        f"Potential catch in {record['season']}: {number(record['potential_catch'])}", style="bold"
    )
    console.print(table)
    for key, label in (("confidence", "its mean"), ("prediction", "the season itself")):
        console.print("95% interval for {}: {} to {}.".format(label, *map(number, record[key])))
    settings = (
        f"potential_catch={record['potential_catch']:.0f} --set "
        f"forecast_error={record['forecast_error']:.2f}"
    )
    console.print(f"To use it: --set {settings}")
    for note in record["notes"]:
        console.print(f"Note: {note}")


def show_standardised(record: Record) -> None:
    series = {"Index": "index", "Low 95%": "low", "High 95%": "high", "Raw": "raw"}
    columns = {title: record[key] for title, key in series.items()}
    if record["chance"]:
        columns["Chance of a catch"] = record["chance"]
    if power := record["fishing_power"]:
        columns |= {"Fishing power": power["power"], "Index net of it": power["index"]}
    years, steps, console = (
        _table("Year", *columns),
        _table("Term added", "Parameters", "AIC", "R²"),
        _console(),
    )
    for year, *values in zip(record["years"], *columns.values(), strict=True):
        years.add_row(str(year), *("" if value is None else f"{value:.4f}" for value in values))
    for step in record["models"]:
        steps.add_row(
            step["term"], str(step["parameters"]), f"{step['aic']:,.1f}", f"{step['r_squared']:.2%}"
        )
    console.print(f"A standardised index, from {record['records']:,} records", style="bold")
    console.print(years, steps)
    for line in (
        *(
            f"Left out {count:,}: {RULES[rule].lower()}."
            for rule, count in record["dropped"].items()
            if count
        ),
        *(f"Confounded: {line}" for line in record["confounded"]),
        *(f"Note: {note}" for note in record["notes"]),
    ):
        console.print(line)


def show_surveys(record: Record) -> None:
    console = _console()
    for name, found in record["species"].items():
        table = _table("Age", "Catchability", "M*", "Diffusion", "F")
        for age in found["ages"]:
            cells = (age[key] for key in ("catchability", "mortality", "diffusion", "fishing"))
            table.add_row(
                str(age["age"]), *("{1} ({0} to {2})".format(*map(number, c)) for c in cells)
            )
        console.print(f"{name}, with 95% intervals", style="bold")
        console.print(table)
        if curve := found["logistic"]:
            a, b, c = (number(curve[key]) for key in "abc")
            console.print(f"F at age = {a} / (1 + {b} exp(−{c} age))")
    for note in record["notes"]:
        console.print(f"Note: {note}")


_TAG_FIGURES = {
    "asymptotic_length": "L∞",
    "k": "Mean k, a year",
    "k_cv": "CV of k between animals",
    "per_degree": "Change in k for each degree",
    "cos": "Season's cosine",
    "sin": "Season's sine",
    "error_sd": "Error of an increment",
    "heading": "Compass heading, degrees",
    "distance_km": "Median distance, km",
    "speed_km_a_day": "Median speed, km a day",
    "net_speed_km_a_day": "Net speed, km a day",
    "z": "Z, a year",
    "f": "F, a year",
    "m": "M, a year",
}


def _tag_tables(record: Record) -> Iterator[Table]:
    def estimates(title: str, found: Record) -> Table:
        table = _table(f"{title}, from {found['recaptures']:,}", "Estimate", "95% interval")
        for key, ends in found["intervals"].items():
            span = " to ".join(number(end % 360 if key == "heading" else end) for end in ends)
            table.add_row(_TAG_FIGURES[key], number(found[key]), span * (ends[0] != ends[1]))
        if found.get("per_degree"):
            table.add_row("Latitude of that k", number(found["at_latitude"]))
        return table

    for sex, growth in (record["growth"] or {}).items():
        yield estimates("Growth" if sex == "all" else f"Growth of {sex}s", growth)
        classes = [number(edge, 5) for edge in growth["transitions"]["classes"]]
        if len(classes) <= 14:  # more would not fit, and --json has them
            table = _table("In a month", *classes)
            for name, row in zip(classes, growth["transitions"]["monthly"], strict=True):
                table.add_row(f"From {name}", *(f"{p:.2f}" * (p >= 0.005) for p in row))
            yield table
    if (movement := record["movement"]) and movement["recaptures"]:
        yield estimates("Movement", movement)
    if movement and (regions := movement["regions"]):
        table = _table("Between regions", "Share each month", "95% interval")
        for at, leaves in enumerate(regions["names"]):
            rows = (regions[key][at] or () for key in ("monthly", "low", "high"))
            for joins, *shares in zip(regions["names"], *rows, strict=False):
                best, low, high = (f"{share:.1%}" for share in shares)
                table.add_row(f"{leaves} to {joins}", best, f"{low} to {high}")
        yield table
    if record["mortality"]:
        yield estimates("Mortality", record["mortality"])
    if record["changes"]:
        table = _table("In the copy", "Was", "Becomes", "Basis")
        for change in record["changes"]:
            old, new = ("" if change[k] is None else number(change[k]) for k in ("old", "new"))
            table.add_row(f"{change['part']}. {change['figure']}", old, new, change["basis"])
        yield table


def show_tags(record: Record) -> None:
    console, kind = _console(), "simulated " * record["simulated"]
    console.print(
        f"{record['recaptures']:,} {kind}recaptures of {record['animals']:,}", style="bold"
    )
    console.print(*_tag_tables(record))
    used = (f"{name} as {role}" for name, role in record["columns"].items() if role != "ignore")
    console.print(f"Read: {'; '.join(used)}.")
    for topic, words in record["assumes"].items():
        console.print(f"What {topic} assumes: {words}")
    for note in record["notes"]:
        console.print(f"Note: {note}")


def show_run(record: Record) -> None:
    units = record["units"]
    currency = (units["money"] or "").split(" of ")[0]
    table = _table(
        "Year",
        "Stock, % of unfished (80% range)",
        f"Catch, {units['catch']}",
        f"Effort, {units['effort']}",
        *(["Profit", "Boats"] if record["profit"] else []),
        "Chance of closure",
        "Chance under limit",
    )
    for row, year in enumerate(record["years"]):
        level, low, high = (100 * record["depletion"][k][row] for k in ("median", "low", "high"))
        table.add_row(
            str(year),
            f"{level:.0f} ({low:.0f}–{high:.0f})",
            number(record["catch"]["median"][row]),
            number(record["effort"]["median"][row]),
            *([money(record["profit"]["median"][row], currency)] if record["profit"] else []),
            *([tally(record["boats"]["median"][row])] if record["boats"] else []),
            percent(record["p_closure"][row]),
            percent(record["p_below_limit"][row]),
        )
    levers = record["levers"]
    lines = [
        f"Region {region}: {number(area['catch']['median'], 2)} {units['catch']} a year; closed "
        f"early in {percent(area['p_closure'])} of years."
        for region, area in record["by_region"].items()
        if len(record["by_region"]) > 1
    ]
    lines += [
        f"Sector {sector}: {number(own['catch']['median'], 2)} {units['catch']} a year"
        + (f", clearing {money(own['profit']['median'], currency)}." if own["profit"] else ".")
        for sector, own in record["by_sector"].items()
    ]
    lines += [
        f"{name}: F {number(f)}, against an F0.1 of {number(record['f01_by_species'][name])}."
        for name, f in record.get("f_by_species", {}).items()
    ]
    if npv := record["npv"]:
        middle, low, high = (money(npv[key], currency) for key in ("median", "low", "high"))
        terms = f"over {VALUED_YEARS} years at {number(levers['discount_percent'])}%"
        lines.append(
            f"Net present value {terms}: {middle} (80% range {low} to {high}), {units['money']}."
        )
        today, fewest = round(record["boats_today"]), round(min(record["boats"]["median"]))
        if fewest < today:
            lines.append(f"{today - fewest:,} of today's {today:,} boats leave.")
        if levers["buyback_boats"]:
            when = record["payback_year"]
            lines.append(f"The buy-back {f'pays for itself in {when}' if when else 'never pays'}.")
    if (unfished := max(record["effort_without_room"])) > 1e-3 * max(record["effort"]["high"]):
        lines.append(
            f"The fleet has too few days in the open months: up to {number(unfished, 2)} "
            f"{units['effort']} a year cannot be fished."
        )
    _show(record, f"the middle of {record['levers']['futures']:,} futures", table, *lines)


def show_advice(record: Record) -> None:
    table, unit = _table("Step", "Value"), record["units"][record["limit_on"]]
    for step in record["steps"]:
        value = step["value"]
        table.add_row(
            step["label"],
            f"{number(100 * value)}%" if step["kind"] == "share" else number(value, 5),
        )
    lines = [
        f"The limit for {record['year']} is {number(record['limit'], 5)} {unit}.",
        f"Projections of it also hold to an effort cap of {number(record['effort_cap'], 5)}.",
        *(
            f"{'Exceptional: ' * (each['verdict'] != 'pass')}{each['sentence']} {each['remedy']}"
            for each in record["checks"]
        ),
    ]
    _show(
        record,
        f"advice by the {record['rule']} rule, on data to {record['newest_data']}",
        table,
        *lines,
    )


def show_evaluation(record: Record) -> None:
    results = record["results"]
    table = _table("Risk (Prob3)", "Weight", *results)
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
            show = percent if measure.kind in ("chance", "share") else number
            means = (show(each.get(name, 0)) for each in record["weighted"].values())
            table.add_row(name, "mean", *means)
    passing = ", ".join(option for option, passes in record["passes"].items() if passes) or "none"
    verdict = (
        f"Within a risk of {percent(record['risk_limit'])} in every weighted model: {passing}."
    )
    keys = [f"{key}: {world['name']}." for key, world in record["operating_models"].items()]
    keys += [
        f"{n}: {STATISTICS[n].label}."
        for n in STATISTICS
        if n in next(iter(record["worst"].values()))
    ]
    _show(record, "each option in each operating model", table, verdict, *keys)


def show_reference(record: Record) -> None:
    units = record["units"]
    table = _table(
        "",
        f"Catch, {units['catch']}",
        f"Effort, {units['effort']}",
        f"Catch rate, {units['catch_rate']}",
        "Stock, of unfished",
    )
    for key, label in (
        ("msy", "MSY"),
        ("f01", "F0.1"),
        ("mey_variable", "MEY (variable)"),
        ("mey", "MEY"),
    ):
        if record[key] is not None:
            figures = (number(record[f"{part}{key}"]) for part in ("", "effort_", "catch_rate_"))
            table.add_row(label, *figures, percent(record[f"depletion_{key}"]))
            spans = [record["intervals"].get(f"{part}{key}", ()) for part in ("", "effort_")]
            if any(spans):
                table.add_row("  95% interval", *("–".join(map(number, s)) for s in spans))
    when = "at the last year's fishing power"
    if record["future_trend"]:
        when = "after ten years of creep and cost growth"
    lines = [f"Best estimates, {when}."]
    for key, aim in (("effort_by_month", "MSY"), ("effort_by_month_mey", "MEY")):
        if record.get(key) and record[aim.lower()] is not None:
            lines.append(f"The best months for {aim}: --set effort_by_month={record[key]}")
    if units["money"]:
        for key, label in (("", "all costs"), ("_variable", "daily costs")):
            rate = record[f"break_even_catch_rate{key}"]
            table.add_row(f"Break-even, {label}", "", "", "never" if rate is None else number(rate))
    else:
        lines.append("MEY and break-even need prices and costs, and this fishery has none.")
    _show(record, "reference points", table, *lines)
