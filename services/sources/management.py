"""The form's fields for how a fishery is managed and, under a catch limit, for its money."""

from models.basics.figures import rounded
from models.fishery import Fishery
from models.levers import as_text
from models.projection.todays_rules import latest_limits

from ..reading import Reading
from ..storage.fields import FieldError, Fields, Settings, put, value_at, with_numbers
from .saving import drop_costs

MANAGED_BY, LIMIT = "managed_by", "levers.catch_cap"
_PRICE, _COST, _BOATS, _YEAR = "quota.price", "quota.cost", "quota.boats", "quota.year"
_CURRENCY = "quota.currency"


def guess(reading: Reading) -> str:
    return "catch" if reading.last_tac or not reading.history.has_effort else "effort"


def chosen(fields: Fields, reading: Reading) -> str | None:
    """None if nothing says, as when a program adds a table that has no TAC."""
    return fields.get(MANAGED_BY) or ("catch" if reading.last_tac else None)


def saved_fields(fishery: Fishery, reading: Reading) -> Fields:
    """A limit that is the table's last TAC is left blank, so that it follows the table."""
    costs, limit = fishery.costs, fishery.levers.get("catch_cap")
    has_daily_costs = costs is not None and costs.cost_per_catch is None
    usual = "effort" if fishery.has_effort or has_daily_costs else "catch"
    fields: Fields = {MANAGED_BY: fishery.managed_by or usual, LIMIT: limit}
    if reading.last_tac and limit == reading.last_tac.catch:
        fields[LIMIT] = None
    if fishery.by_catch and (decided := latest_limits(fishery).get("catch")) is not None:
        fields[LIMIT] = None if decided == limit and fields[LIMIT] is None else decided
    if costs and not has_daily_costs:
        fields |= {
            _PRICE: rounded(costs.price * fishery.units.weight_per_catch, 12),
            _COST: costs.cost_per_catch,
            _BOATS: fishery.levers.get("boats"),
            _YEAR: costs.year,
            _CURRENCY: costs.currency,
        }
    for sector in fishery.sectors:
        path, stated = f"fleet.{sector.id}", sector.own_costs
        fields[f"{path}.costs"] = "no" if stated is None else "yes"
        if stated and "price" in stated:
            fields[f"{path}.price"] = rounded(stated["price"] * fishery.units.weight_per_catch, 12)
        fields[f"{path}.cost"] = (stated or {}).get("cost_per_catch")
    return fields


def add_fleet_money(settings: Settings, fields: Fields) -> None:
    """Each fleet's own price and cost, under a catch limit."""
    for fleet in settings["sectors"]:
        earns, *paths = (f"fleet.{fleet['id']}.{name}" for name in ("costs", "price", "cost"))
        if earns not in fields:
            continue
        price, cost = map(with_numbers(fields, *paths).get, paths)
        own = dict(fleet["costs"]) if isinstance(fleet.get("costs"), dict) else {}
        put(own, "price", price and price / settings["units"]["weight_per_catch"])
        put(own, "cost_per_catch", cost)
        fleet["costs"] = (own or "fishery") if fields[earns] == "yes" else "none"


def add_effort(settings: Settings, reading: Reading) -> None:
    """It is said only where it would not be taken for granted."""
    if settings.get(MANAGED_BY) == "catch":
        put(settings, LIMIT, None)
        if "cost_per_catch" in settings.get("costs", {}):
            del settings["costs"]
    if MANAGED_BY in settings or guess(reading) == "catch":
        settings[MANAGED_BY] = "effort"


def add_quota(settings: Settings, fields: Fields, reading: Reading) -> None:
    was_by_catch = settings.get(MANAGED_BY) == "catch"
    put(settings, LIMIT, _limit(fields, reading))
    has_money = _add_money(settings, fields, reading, was_by_catch)
    # One that was saved with no effort is taken for granted, and keeps its options and its stamp.
    is_as_saved = "presets" in settings and MANAGED_BY not in settings
    if reading.history.has_effort or has_money or not is_as_saved or value_at(settings, LIMIT):
        settings[MANAGED_BY] = "catch"


def _limit(fields: Fields, reading: Reading) -> float | str | None:
    typed, last = fields.get(LIMIT), reading.last_tac
    if last and typed == as_text(last.catch):  # as the form wrote it, so its point is a decimal one
        return last.catch
    if isinstance(typed, str) and typed.strip().casefold() == "none":
        return "none"
    if isinstance(typed, str) and "%" in typed:
        raise FieldError("The limit in force is a weight, such as 700, and no percentage.", LIMIT)
    if isinstance(typed, str) and ":" in typed:
        return typed  # a schedule, as a fishery's own file may have
    limit = with_numbers(fields, LIMIT).get(LIMIT)
    return last.catch if limit is None and last else limit


def _add_money(settings: Settings, fields: Fields, reading: Reading, was_by_catch: bool) -> bool:
    """Gives whether any was typed."""
    paths = (_PRICE, _COST, _BOATS, _YEAR)
    price, cost, boats, year = map(with_numbers(fields, *paths).get, paths)
    before = settings.get("costs", {})
    is_blank = price is None and cost is None and boats is None
    if is_blank and was_by_catch and "cost_per_catch" not in before:
        return False  # any daily costs come from its own file, and the form does not show them
    if "cost_per_catch" not in before or is_blank:
        drop_costs(settings)
    if is_blank:
        return False
    if not price or cost is None:
        lacking = "a price above 0" if not price else "a cost, which may be 0"
        raise FieldError(
            f"The money still needs {lacking}. Fill it in, or clear every box of that step.",
            _COST if price else _PRICE,
        )
    if boats is not None and (boats < 1 or boats % 1):
        raise FieldError("Give a whole number of boats, or leave it blank.", _BOATS)
    if year is not None and (year % 1 or not 1800 <= year <= 2200):
        raise FieldError("Write the year of the prices in full, such as 2024.", _YEAR)
    put(settings, "costs.year", year or int(reading.history.years[-1]))
    put(settings, "costs.price", price / settings["units"]["weight_per_catch"])
    put(settings, "costs.cost_per_catch", cost)
    put(settings, "costs.currency", fields.get(_CURRENCY))
    put(settings, "levers.boats", boats)
    put(settings, "basis.cost_per_catch", "yours")
    return True
