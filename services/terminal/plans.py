"""Rebuilding plans, and the decision table."""

from models.basics.figures import exact, exact_percent, in_full, money, percent

from ..results.records import Record, yardstick_in
from .console import print_result, table_of


def show_rebuilding(record: Record) -> None:
    units, told = record["units"], yardstick_in(record)
    highest = {
        "Highest constant catch": (record["constant_catch"], units["catch"]),
        "Highest constant F": (record["constant_f"], ""),
        "Highest constant effort": (record.get("constant_effort"), units["effort"]),
    }
    others = [each for each in record["plans"] if each != record["constant_catch"]]
    rows = [*highest.items(), *(("Constant catch", (each, units["catch"])) for each in others)]
    headings = ["Level", "Rebuilt in", f"Chance in {record['t_max']}", "Catch a year"]
    if units["money"]:
        headings.append("Profit, against the status quo")
    table = table_of("Plan", *headings)
    for name, (plan, unit) in rows:
        if plan and plan["value"] is None:
            table.add_row(name, "none")
        elif plan:
            cells = [f"{exact(plan['value'])} {unit}".strip(), str(plan["rebuilt_in"] or "later")]
            cells += [percent(plan["p_rebuilt"]), in_full(plan["mean_catch"])]
            if units["money"]:
                cells.append(money(plan["profit_change"], units["currency"]))
            table.add_row(name, *cells)
    lines = [record["note"]] if record["note"] else []
    if record["t_min"]:
        lines.append(f"With no fishing, it is there in {record['t_min']} (Tmin), at even odds.")
    if record["t_max"]:
        chance = exact_percent(record["chance"])
        lines.append(f"The deadline (Tmax) is {record['t_max']}, with a chance of {chance}.")
    subject = f"rebuilding to {told.target.name}, {told.target.figure}, from {record['year']}"
    print_result(record, subject, table, *lines)


def show_decisions(record: Record) -> None:
    told, states = yardstick_in(record), record["states"]
    names = (f"{each['name']} ({percent(each['weight'])})" for each in states)
    table = table_of("Catch stream", "Year", f"Catch, {record['units']['catch']}", *names)
    for stream in record["streams"]:
        for at, year in enumerate(record["years"]):
            cells = (
                told.figure(cell["depletion"][at]) + ("*" if cell["is_short"][at] else "")
                for cell in stream["by_state"].values()
            )
            label = "" if at else stream["label"]
            table.add_row(label, str(year), in_full(stream["catch"][at]), *cells)
        table.add_section()
    lines = [f"Each cell is the stock, in {told.unit}. * marks a catch that could not be taken."]
    print_result(record, "decision table", table, *lines)
