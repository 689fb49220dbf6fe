"""What prepares a fishery's inputs: rain, logbooks, surveys and tags."""

from collections.abc import Iterable, Iterator

from rich.table import Table

from models.analyses.logbooks.cleaning import RULES
from models.basics.figures import number

from ..results.records import Record
from .console import plain_console, table_of


def _print(heading: str, tables: Iterable[Table], *lines: str) -> None:
    console = plain_console()
    console.print(heading, style="bold")
    console.print(*tables)
    for line in lines:
        console.print(line)


def _notes(record: Record) -> list[str]:
    return [f"Note: {note}" for note in record["notes"]]


def show_forecast(record: Record) -> None:
    table = table_of("Region", "Potential catch", "Terms kept")
    for name, fit in record["regions"].items():
        terms = "; ".join(list(fit["coefficients"])[2:])
        table.add_row(name, number(fit["potential_catch"]), terms)
    catch, error = record["potential_catch"], record["forecast_error"]
    lines = [
        "95% interval for {}: {} to {}.".format(label, *map(number, record[key]))
        for key, label in (("confidence", "its mean"), ("prediction", "the season itself"))
    ]
    lines.append(f"To use it: --set potential_catch={catch:.0f} --set forecast_error={error:.2f}")
    heading = f"Potential catch in {record['season']}: {number(catch)}"
    _print(heading, [table], *lines, *_notes(record))


def show_standardised(record: Record) -> None:
    series = {"Index": "index", "Low 95%": "low", "High 95%": "high", "Raw": "raw"}
    columns = {title: record[key] for title, key in series.items()}
    if record["chance"]:
        columns["Chance of a catch"] = record["chance"]
    if power := record["fishing_power"]:
        columns |= {"Fishing power": power["power"], "Index net of it": power["index"]}
    years = table_of("Year", *columns)
    steps = table_of("Term added", "Parameters", "AIC", "R²")
    for year, *values in zip(record["years"], *columns.values(), strict=True):
        years.add_row(str(year), *("" if value is None else f"{value:.4f}" for value in values))
    for step in record["models"]:
        steps.add_row(
            step["term"], str(step["parameters"]), f"{step['aic']:,.1f}", f"{step['r_squared']:.2%}"
        )
    dropped = {RULES[rule].lower(): count for rule, count in record["dropped"].items() if count}
    lines = [f"Left out {count:,}: {rule}." for rule, count in dropped.items()]
    lines += [f"Confounded: {line}" for line in record["confounded"]]
    heading = f"A standardised index, from {record['records']:,} records"
    _print(heading, [years, steps], *lines, *_notes(record))


def show_surveys(record: Record) -> None:
    console = plain_console()
    for name, found in record["species"].items():
        table = table_of("Age", "Catchability", "M*", "Diffusion", "F")
        for age in found["ages"]:
            cells = (age[key] for key in ("catchability", "mortality", "diffusion", "fishing"))
            ranges = ("{1} ({0} to {2})".format(*map(number, cell)) for cell in cells)
            table.add_row(str(age["age"]), *ranges)
        _print(f"{name}, with 95% intervals", [table])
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
        table = table_of(f"{title}, from {found['recaptures']:,}", "Estimate", "95% interval")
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
            table = table_of("In a month", *classes)
            for name, row in zip(classes, growth["transitions"]["monthly"], strict=True):
                table.add_row(f"From {name}", *(f"{p:.2f}" * (p >= 0.005) for p in row))
            yield table
    if (movement := record["movement"]) and movement["recaptures"]:
        yield estimates("Movement", movement)
    if movement and (regions := movement["regions"]):
        table = table_of("Between regions", "Share each month", "95% interval")
        for at, leaves in enumerate(regions["names"]):
            rows = (regions[key][at] or () for key in ("monthly", "low", "high"))
            for joins, *shares in zip(regions["names"], *rows, strict=False):
                best, low, high = (f"{share:.1%}" for share in shares)
                table.add_row(f"{leaves} to {joins}", best, f"{low} to {high}")
        yield table
    if record["mortality"]:
        yield estimates("Mortality", record["mortality"])
    if record["changes"]:
        table = table_of("In the copy", "Was", "Becomes", "Basis")
        for change in record["changes"]:
            old, new = ("" if change[k] is None else number(change[k]) for k in ("old", "new"))
            table.add_row(f"{change['part']}. {change['figure']}", old, new, change["basis"])
        yield table


def show_tags(record: Record) -> None:
    kind = "simulated recaptures" if record["simulated"] else "recaptures"
    used = (f"{name} as {role}" for name, role in record["columns"].items() if role != "ignore")
    lines = [f"Read: {'; '.join(used)}."]
    lines += [f"What {topic} assumes: {words}" for topic, words in record["assumes"].items()]
    heading = f"{record['recaptures']:,} {kind} of {record['animals']:,}"
    _print(heading, _tag_tables(record), *lines, *_notes(record))
