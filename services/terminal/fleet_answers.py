"""What `reference` adds for a mixed fishery: MEY by stock, the best quotas, and avoidance."""

from collections.abc import Callable
from functools import partial

from models.basics.figures import exact, exact_percent, money, number, percent

from ..results.records import Record
from .console import plain_console
from .mixed import cell, columns_table


def show_answers(record: Record) -> None:
    console, unit = plain_console(), record["units"]["catch"]
    if stocks := record["mey_by_species"]:
        columns: dict[str, tuple[str, Callable[[float], str]]] = {
            f"Catch, {unit}": ("catch", number),
            "Level": ("depletion", percent),
            "Limit": ("limit", percent),
            "Target": ("target", percent),
            f"Own MEY, {unit}": ("own_mey", number),
            "Own effort": ("own_effort", number),
        }
        cells = {
            h: [cell(e[key], show) for e in stocks.values()] for h, (key, show) in columns.items()
        }
        title = f"At the whole's MEY, where {record['weakest_at_mey']} is the weakest"
        console.print(columns_table({"Stock": [*stocks], **cells}, title))
    if record["best_quotas"]:
        _show_quotas(record["best_quotas"], record["units"])
    if (paying := record["avoidance_to_pay"]) and paying["percent"] != 0:
        least = f"{paying['percent']}%" if paying["percent"] else "No"
        console.print(
            f"{least} avoidance of {paying['stock']} would bring the first year's earnings back to "
            "the status quo's."
        )


def _show_quotas(found: Record, units: Record) -> None:
    console, limit = plain_console(), exact_percent(found["risk_limit"])
    if not (best := found["best"]):
        names = ", ".join(found["out_of_reach"])
        console.print(f"Even with no fishing, the risk to {names} stays above {limit}.")
        return
    usual = found["status_quo"]
    columns = {
        "Stock": [*best["quota_by_species"]],
        f"Quota, {units['catch']}": [cell(x, exact) for x in best["quota_by_species"].values()],
        "Risk": [cell(x, percent) for x in best["risk_by_species"].values()],
        "Quota now": [
            cell(x, partial(number, digits=5)) for x in usual["quota_by_species"].values()
        ],
        "Risk now": [cell(x, percent) for x in usual["risk_by_species"].values()],
    }
    has_risks = any(columns["Risk"])
    title = "The best quotas found" + (f", within a risk of {limit}" if has_risks else "")
    console.print(columns_table(columns, title))

    def show(value: float) -> str:
        if found["measure"] == "weight":
            return f"{number(value)} {units['catch']}"
        return money(value, units["currency"] or "")

    console.print(
        f"They land {show(best['landed'])} a year and leave {show(best['uncaught'])} uncaught, "
        f"against {show(usual['landed'])} and {show(usual['uncaught'])} now."
    )
    for stock, keeper in found["protected_by"].items():
        said = f"Warning: it is mostly the {keeper} quota that protects {stock}."
        console.print(f"{said} That fails if fleets avoid {keeper}, or trade.", style="yellow")
    console.print(f"--set quota={best['quota']} --set stop_at=first", soft_wrap=True)
