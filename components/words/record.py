"""The record and its hindsight in words. It needs no Dash, so papers and the terminal share it."""

from collections.abc import Sequence

from models.basics.figures import exact, in_full, percent
from models.decisions import Kind
from models.evaluation.hindsight import CAUSES, Cause, Change, Hindsight
from models.evaluation.record import Row
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery

CAUSE_TITLES: dict[Cause, str] = {
    "catch": "The catch taken",
    "data": "The new data or assessment",
    "rule": "The rule",
}


def with_unit(figure: str, kind: Kind, fishery: Fishery) -> str:
    return f"{figure} {getattr(fishery.units, kind)}".replace(" %", "%")


def agreed(fishery: Fishery, year: int, kind: Kind, in_force: float | None = None) -> str:
    """Blank unless a limit for that year was typed, or is in the TAC column."""
    if (limit := fishery.agreed_for(year).get(kind)) is None:
        return ""
    said = f"The {kind} limit agreed for {year} is {with_unit(exact(limit), kind, fishery)}"
    if in_force and in_full(limit) != in_full(in_force):
        way = "up" if limit > in_force else "down"
        before = with_unit(in_full(in_force), kind, fishery)
        said += f", {way} {percent(abs(limit / in_force - 1))} from {before}"
    return f"{said}."


def notes(rows: Sequence[Row], fishery: Fishery) -> list[str]:
    said = ["Rules, limits on change and checks all go by the limit agreed."]
    if any(row.source == "rule" for row in rows):
        said.append("The adopted rule's advice counts as agreed until another limit is given.")
    if fishery.tacs:
        said.append("A limit that is typed here is used in place of the TAC column's.")
    return said


def source(row: Row) -> str:
    """Where the limit agreed comes from, if that needs saying."""
    if row.overrides_tac and row.tac is not None:
        return f"in place of the TAC column's {exact(row.tac)}"
    return {"tac": "TAC column", "rule": "as advised"}.get(row.source, "")


def change_sentence(change: Change, fishery: Fishery) -> str:
    before, now = (with_unit(in_full(x), change.kind, fishery) for x in (change.before, change.now))
    if change.since == change.year:
        said = f"The advice for {change.year} was {before} on the earlier data, and is now {now}."
    else:
        said = f"The advice was {before} for {change.since}, and is {now} for {change.year}."
    largest = max(CAUSE_TITLES, key=lambda cause: abs(change.owing_to(cause)))
    if before == now:
        return said
    return f"{said} The largest cause is {CAUSE_TITLES[largest].lower()}."


def change_rows(change: Change, fishery: Fishery) -> list[tuple[str, str, bool]]:
    """A label, a figure, and whether it is a detail of the cause above it."""
    decimals = len(in_full(max(change.before, change.now)).partition(".")[2])
    decimals = max(decimals, 4 - len(f"{max(change.before, change.now):.0f}"))
    before, now = (round(each * 10**decimals) for each in (change.before, change.now))
    steps = _adding_up({n: x * 10**decimals for n, x in change.parts.items()}, now - before)

    def shown(units: int, sign: str = "+") -> str:
        return f"{sign if units > 0 else ''}{exact(units / 10**decimals)}"

    labels = _part_labels(change, fishery)
    earlier = ", on the earlier data" if change.since == change.year else ""
    rows = [(f"Advice for {change.since}{earlier}", shown(before, ""), False)]
    for cause, title in CAUSE_TITLES.items():
        own = [name for name in steps if CAUSES[name] == cause]
        rows.append((title, shown(sum(steps[name] for name in own)), False))
        rows += [(labels[n], shown(steps[n]), True) for n in own if n in labels and steps[n]]
    return [*rows, (f"Advice for {change.year}", shown(now, ""), False)]


def _adding_up(parts: dict[str, float], total: int) -> dict[str, int]:
    """Whole numbers with that sum. Those that rounding moved most give way."""
    whole = {name: round(part) for name, part in parts.items()}
    while short := total - sum(whole.values()):
        step = 1 if short > 0 else -1
        movable = [name for name in parts if parts[name]] or ["data"]
        whole[max(movable, key=lambda name: step * (parts[name] - whole[name]))] += step
    return whole


def _part_labels(change: Change, fishery: Fishery) -> dict[str, str]:
    labels = {
        "expected": "The growth or decline that the last advice expected",
        "limits": "Its caps, limits on change and review dates",
        "new_rule": "A change to the rule, or to the interim catch",
    }
    if change.catch:
        advised, agreed, taken = (with_unit(in_full(x), "catch", fishery) for x in change.catch)
        labels["departure"] = (
            f"The limit agreed allowed {agreed}, where the advice assumed {advised}"
        )
        labels["taken"] = f"The catch came to {taken}, where {agreed} was assumed"
    return labels


def verdict(found: Hindsight, told: Yardstick) -> str:
    """Of the stock, in the newest year that the newest forecast can be judged by."""
    happened = found.happened
    for year, forecast in reversed(list(found.forecasts.items())):
        if happened and (last := int(happened.years[-1])) in forecast.years:
            low, median, high = forecast.level[last - forecast.years[0]]
            level = float(happened.level[-1])
            side = "under" if level < low else "over" if level > high else "within"
            return (
                f"The advice for {year} expected the stock in {last} to be {told.in_full(median)}. "
                f"It is now put at {told.brief(level)}, which is {side} the forecast's range of "
                f"{told.figure(low)} to {told.brief(high)}."
            )
    return "The data have changed since the forecast, but none yet covers a year that it forecast."
