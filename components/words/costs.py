"""Each cost's name, and its amount in money for the fleet's average boat."""

from dataclasses import dataclass

from models.basics.arrays import Floats
from models.basics.figures import money, number
from models.basics.language import noted, spoken, translated, with_marks
from models.economics.prices import catch_per_effort, fleet_average, prices_for
from models.fishery import Fishery, Sector
from models.scenario import Scenario

_NAMES = {
    # Translators: "a" is "per" in these: "a kg", "a boat-day".
    "price": (noted("Price"), noted("a {weight}")),
    "fuel_per_day": (noted("Fuel"), noted("a {one_effort}")),
    "other_per_day": (noted("Running costs"), noted("a {one_effort}")),
    "per_weight": (noted("Packing"), noted("a {weight}")),
    "byproduct_per_day": (noted("By-product"), noted("a {one_effort}")),
    "fixed_per_boat": (noted("Fixed costs"), noted("a boat each year")),
    "days_per_boat": (noted("Days per boat"), noted("each year")),
}
_BY_THE_DAY = ("fuel_per_day", "byproduct_per_day", "days_per_boat")


@dataclass(frozen=True)
class Amount:
    cost: str  # its key in the fishery's Costs
    label: str
    value: float
    currency: str  # none for days
    per: str

    @property
    def decimals(self) -> int:
        return 0 if self.value >= 100 else 2 if self.currency else 1

    def __str__(self) -> str:
        if not self.currency:
            return f"{number(self.value)} {self.per}"
        cash = money(self.value, self.currency, 3)
        if self.decimals and self.value:
            figure = with_marks(f"{self.value:.2f}")
            cash = spoken().money_pattern.format(currency=self.currency, figure=figure)
        return f"{cash} {self.per}"


def amounts(
    fishery: Fishery, scenario: Scenario, effort_share: Floats, sector: Sector | None = None
) -> dict[str, Amount]:
    """By the lever that scales each. There are none for a fishery without costs."""
    prices = prices_for(fishery, scenario)
    if prices is None or fishery.costs is None:
        return {}
    own = sector and prices.sectors[fishery.sectors.index(sector)]
    boat = fleet_average(own or prices, effort_share)
    levers = {lever.scales: name for name, lever in scenario.levers().items()}
    names = _NAMES.copy()
    if not fishery.units.counts_days:
        names["days_per_boat"] = (noted("Effort per boat"), noted("{effort} a year"))
    if not fishery.costs.days_per_boat:
        boat["other_per_day"] /= catch_per_effort(fishery)
        for cost in ("price", "per_weight"):
            boat[cost] *= fishery.units.weight_per_catch
        one, today = noted("each {catch}"), noted("each {catch} today")
        if fishery.units.catch == "t":
            one, today = noted("a tonne"), noted("a tonne today")
        names |= {"price": (noted("Price"), one), "per_weight": (noted("Packing"), one)}
        # Translators: the cost of catching.
        names["other_per_day"] = (noted("Catching"), today)
        unknown = _BY_THE_DAY if fishery.has_boats else (*_BY_THE_DAY, "fixed_per_boat")
        names = {cost: name for cost, name in names.items() if cost not in unknown}
    return {
        levers[cost]: Amount(
            cost,
            translated(label),
            boat[cost],
            "" if cost == "days_per_boat" else fishery.costs.currency,
            fishery.units.fill(per),
        )
        for cost, (label, per) in names.items()
    }


def stated_amounts(fishery: Fishery, scenario: Scenario, effort_share: Floats) -> dict[str, Amount]:
    """The fishery's own figures, which the levers change by a percentage."""
    unmoved = {name: 0.0 for name, lever in scenario.levers().items() if lever.scales}
    return amounts(fishery, scenario.model_copy(update=unmoved), effort_share)
