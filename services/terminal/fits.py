"""What was read, and what was fitted to it."""

from itertools import pairwise

from models.basics.figures import number, percent

from ..results.fit_records import kobe_point
from ..results.records import Record
from .console import plain_console, print_result, table_of


def show_fit(record: Record) -> None:
    if "by_year" in record:
        _show_spr(record)
    else:
        _show_estimates(record)


def _show_spr(record: Record) -> None:
    unit, today = record["units"]["length"], record["today"]
    table = table_of("Year", "Fish", "SPR", "80% range", "F/M", f"SL50, {unit}", f"SL95, {unit}")
    rows = dict(record["by_year"])
    if len(years := today["years"]) > 1:
        rows[f"{years[0]}–{years[-1]}"] = today
    for year, fit in rows.items():
        span = f"{percent(fit['spr_low'])} to {percent(fit['spr_high'])}"
        figures = (number(fit["f_over_m"], 2), number(fit["sl50"]), number(fit["sl95"]))
        table.add_row(year, number(fit["fish"], 9), percent(fit["spr"]), span, *figures)
    print_result(
        record,
        "spawning potential (SPR) from lengths",
        table,
        "Each row is at the stated biology, and its range allows for that being wrong. Projections "
        "start from the last row.",
    )


def _show_estimates(record: Record) -> None:
    unit, others = record["units"]["catch"], record["other_optima"]
    options = {k: ", ".join(v) if isinstance(v, list) else v for k, v in record["options"].items()}
    outlook, options["prior"] = record.get("outlook"), options.get("prior") or None
    table = table_of(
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
    print_result(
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
    table = table_of("Stock", "Year", "B/Bmsy", "F/Fmsy", "Under Bmsy", "Fit")
    console = plain_console()
    fits = {name: fit for name, fit in record["stocks"].items() if "error" not in fit}
    for name, fit in fits.items():
        stock, fishing, chance = kobe_point(fit)
        cells = (number(stock, 2), number(fishing, 2), "" if chance is None else percent(chance))
        verdict = "warnings" if fit["warnings"] else ""
        table.add_row(
            name, str(fit["last_year"]), *cells, verdict if fit["reliable"] else "unreliable"
        )
    console.print(table)
    for name, fit in fits.items():
        for warning in fit["warnings"]:
            console.print(f"{name}: {warning}", style="yellow")
    for line in set.intersection(*(set(fit["provisos"]) for fit in fits.values())) if fits else ():
        console.print(line)
    for name in record["stocks"].keys() - fits.keys():
        console.print(f"{name}: {record['stocks'][name]['error']}", style="yellow")
    for note in record["notes"]:
        console.print(f"Note: {note}", style="dim")


def _peel(peel: Record) -> str:
    failure = peel["failure"] and f"failed ({peel['failure']})"
    result = failure or f"{percent(peel['depletion'])} of unfished in that year"
    return f"With data to {peel['last_year']}: {result}."


def show_lengths(record: Record) -> None:
    lengths, console = record["lengths"], plain_console()
    table = table_of(
        f"Length, {lengths['unit']}" if lengths["unit"] else "Length", *lengths["counts"]
    )
    classes = zip(pairwise(lengths["edges"]), *lengths["counts"].values(), strict=True)
    for (low, high), *counts in classes:
        table.add_row(f"{low:g} to {high:g}", *(number(count, 7) for count in counts))
    table.add_row("All", *(number(sum(counts), 7) for counts in lengths["counts"].values()))
    console.print(table)
    if "catch" in record:
        show_reading(record)
        return
    for note in record["notes"]:
        console.print(f"Note: {note}")


def show_reading(record: Record) -> None:
    series = {f"Catch, {record['units']['catch']}": record["catch"]}
    if record["effort"]:
        series[f"Effort, {record['units']['effort']}"] = record["effort"]
    if "tac" in record:
        series[f"TAC, {record['units']['catch']}"] = record["tac"]
    series |= record["indices"]
    if found := record.get("assessment"):
        series[found["measure"].capitalize()] = [found["biomass"].get(y) for y in record["years"]]
    table, console = table_of("Year", *series), plain_console()
    for year, *values in zip(record["years"], *series.values(), strict=True):
        cells = ["" if value is None else number(value, 7) for value in values]
        if year in record.get("estimated_catch_years", ()):
            cells[0] = f"{number(values[0])} (estimated)"
        table.add_row(str(year), *cells)
    console.print(table)
    for note in record["notes"]:
        console.print(f"Note: {note}")
