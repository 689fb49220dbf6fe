"""The levers. Each is declared here and nowhere else."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationInfo,
    create_model,
    field_validator,
    model_validator,
)

from .basics.arrays import MOST_YEARS, Flags, Floats, Indices
from .errors import InputError
from .fishery import STATUS_QUO, Costs, Fishery, Season
from .levers import UNBOUNDED, Lever, LeverValue
from .management.closures import closures_in
from .management.rules import RULE_OF_LEVER, RULES
from .schedules import by_year, levels_of, steps_of

MOST_FUTURES = 10_000
DISTURBANCES = ("shock", "productivity_percent")
TRIGGERS_NEEDING_COSTS = ("mey", "break-even", "break-even-variable")


def _change(name: str, meaning: str, cost: str, lowest: float = -100) -> Lever:
    return Lever(
        f"Change in {name}",
        f"The rise or fall, in per cent, in {meaning}.",
        "costs",
        unit="% change",
        limits=(lowest, 500),
        slider=(-50, 100, 5),
        scales=cost,
        decision=cost == "days_per_boat",  # it decides how many boats stay
        scheduled=cost in ("price", "fuel_per_day"),
    )


if TYPE_CHECKING:
    _RuleLevers = BaseModel
else:  # each rule declares its own
    _RuleLevers = create_model(
        "_RuleLevers",
        **{
            name: (float | str | None, setting.lever.starting_at(None))
            for rule in RULES.values()
            for name, setting in rule.levers.items()
        },
    )


class Scenario(_RuleLevers):
    """Every lever's value, validated and immutable.

    `build_scenario` makes one for a fishery. The defaults below apply where the fishery names
    none. A stock model adds levers by subclassing.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    effort_cap: float | str = Lever(
        "Effort cap",
        "The most fishing that the whole fleet may do in a year.",
        "main",
        unit="{effort} a year",
        limits=(0, UNBOUNDED),
        control="effort",
        scheduled=True,
        decision=True,
    ).starting_at()
    closures: str = Lever(
        "Planned closures",
        "Months shut whatever the catch rate: pick a month to close or open it in every year.",
        "main",
        control="calendar",
        decision=True,
    ).starting_at("none")
    trigger: str | float = Lever(
        "Catch-rate trigger",
        "When a month's catch rate falls under this level, fishing stops for the rest of "
        "the season.",
        "main",
        unit="{catch_rate}",
        limits=(0, UNBOUNDED),
        choices={
            "none": "No trigger",
            "break-even-variable": "Break-even, daily costs only",
            "break-even": "Break-even, with fixed costs too",
            "msy": "Rate at the largest catch (MSY)",
            "mey": "Rate at the best profit (MEY)",
        },
        choices_needing_costs=TRIGGERS_NEEDING_COSTS,
        decision=True,
    ).starting_at("none")
    effort_by_area: str = Lever(
        "Effort by area",
        "Each area's fishing in a year, where nil closes it; the effort cap is their sum, "
        "and moves them all in proportion.",
        "zones",
        unit="{effort} a year",
        control="areas",
        decision=True,
    ).starting_at("none")
    effort_by_sector: str = Lever(
        "Effort by sector",
        "Each sector's fishing, as a share of its last year's; a change in the effort cap then "
        "moves those under the caps further.",
        "zones",
        unit="%",
        control="sectors",
        decision=True,
    ).starting_at("none")
    effort_by_month: str = Lever(
        "Months fished",
        "Each region's busiest month, and how strongly its year's effort gathers there; Economics "
        "can find the best.",
        "rules",
        control="months",
        decision=True,
    ).starting_at("none")
    mixing: float = Lever(
        "Mixing between zones",
        "The share of each zone's stock that is spread afresh over all zones each year: at 0 "
        "each keeps to itself.",
        "zones",
        limits=(0, 1),
        slider=(0, 1, 0.05),
    ).starting_at(0.2)
    catch_cap: float | str | None = Lever(
        "Catch cap",
        "The most that may be caught in a year (a TAC); whichever cap is reached first "
        "stops fishing.",
        "rules",
        unit="{catch} a year",
        limits=(0, UNBOUNDED),
        optional=True,
        scheduled=True,
        decision=True,
    ).starting_at(None)
    cap_used_percent: float = Lever(
        "Share of the cap used",
        "How much of the effort cap the fleet fishes when nothing else stops it.",
        "rules",
        unit="%",
        limits=(0, 100),
        slider=(0, 100, 1),
        decision=True,
    ).starting_at(100.0)
    phase_in_years: int = Lever(
        "Phase-in",
        "The years taken to move, in equal steps, from the last year's level to the cap.",
        "rules",
        unit="years",
        limits=(0, MOST_YEARS),
        slider=(0, 10, 1),
        whole=True,
        decision=True,
    ).starting_at(0)
    rule: str = Lever(
        "Harvest rule",
        "A fixed cap stays put. A rule sets each year's limit from what has been observed, and "
        "never passes the caps.",
        "rules",
        choices={"fixed": "Fixed cap"} | {name: rule.label for name, rule in RULES.items()},
        decision=True,
    ).starting_at("fixed")
    rule_reads: str | None = Lever(
        "The rule reads",
        "The estimated stock level, or the catch rate; without a choice, the rule's own.",
        "strategy",
        choices={"stock": "The stock level", "catch-rate": "The catch rate"},
        optional=True,
        decision=True,
    ).starting_at(None)
    max_change_percent: float | None = Lever(
        "Largest change",
        "The most that a rule may move its limit at one review; without one, the rule's own.",
        "strategy",
        unit="%",
        limits=(0, 100),
        optional=True,
        decision=True,
    ).starting_at(None)
    min_change_percent: float | None = Lever(
        "Least change",
        "A change smaller than this is not made; without one, the rule's own.",
        "strategy",
        unit="%",
        limits=(0, 100),
        optional=True,
        decision=True,
    ).starting_at(None)
    last_limit: float | None = Lever(
        "Limit now in force",
        "The catch or effort limit that the rule moves from; without one, what was last fished.",
        "strategy",
        limits=(0, UNBOUNDED),
        optional=True,
        decision=True,
    ).starting_at(None)
    review_every_years: int = Lever(
        "Years between reviews",
        "A limit stands for this long before the rule sets the next.",
        "strategy",
        unit="years",
        limits=(1, 10),
        whole=True,
        decision=True,
    ).starting_at(1)
    data_lag_years: int = Lever(
        "Age of the data",
        "How old the newest data are when a limit is set: 1 is last year's, and 0 is that year's "
        "opening stock.",
        "strategy",
        unit="years",
        limits=(0, 10),
        whole=True,
        decision=True,
    ).starting_at(1)
    assessment: str = Lever(
        "Managers know",
        "How a rule learns the stock: exactly, with an error as wide as the fit's own, or by "
        "running the assessment again in every future.",
        "strategy",
        choices={
            "noisy": "A rough estimate",
            "refit": "Each future's refit",
            "perfect": "The truth",
        },
    ).starting_at("noisy")
    displaced_percent: float = Lever(
        "Effort moved by a closure",
        "The share of a planned closure's effort that is fished in other months or zones instead.",
        "rules",
        unit="%",
        limits=(0, 100),
        slider=(0, 100, 5),
    ).starting_at(50.0)
    implementation_error: float = Lever(
        "Missing the cap",
        "How far what is fished strays from the year's limit: 0.1 is about 10% either way.",
        "rules",
        limits=(0, 1),
        slider=(0, 0.5, 0.01),
    ).starting_at(0.0)
    fixed_costs: str = Lever(
        "Who bears a cut",
        "Whose fixed costs count: today's boats, which share the days, or only as many as the cap "
        "or the days fished need, as if the rest left at no cost.",
        "fleet",
        choices={
            "kept": "All boats stay, and share the days",
            "planned": "Boats leave, to fit the cap",
            "fished": "Boats leave, to fit the days fished",
        },
    ).starting_at("planned")
    boats: float | None = Lever(
        "Boats today",
        "The size of a fleet that stays; without one, today's effort over the days per boat.",
        "fleet",
        unit="boats",
        limits=(1, 100_000),
        whole=True,
        optional=True,
    ).starting_at(None)
    buyback_boats: int = Lever(
        "Boats bought back",
        "Boats bought out of the fishery in the first year, which take their days with them.",
        "fleet",
        unit="boats",
        limits=(0, 100_000),
        whole=True,
        decision=True,
    ).starting_at(0)
    buyback_cost: float = Lever(
        "Price of the buy-back",
        "What is paid for all those boats together, which counts against the long-run value.",
        "fleet",
        control="money",
        limits=(0, UNBOUNDED),
        decision=True,
    ).starting_at(0.0)
    fleet: str = Lever(
        "How boats respond",
        "Responsive boats stay in port when a day would not pay, go where pay is best, leave "
        "after years of loss and return after profit.",
        "fleet",
        choices={"fixed": "They fish all that they may", "responsive": "They follow their pay"},
    ).starting_at("fixed")
    fuel_percent: float | str = _change(
        "fuel cost", "what a day's fuel costs", "fuel_per_day"
    ).starting_at(0.0)
    price_percent: float | str = _change(
        "price", "the price that boats are paid for their catch", "price", -90
    ).starting_at(0.0)
    fixed_cost_percent: float = _change(
        "fixed costs", "what a boat costs whether or not it fishes", "fixed_per_boat"
    ).starting_at(0.0)
    days_per_boat_percent: float = _change(
        "days per boat",
        "how much each boat fishes: more days each means fewer boats to pay for",
        "days_per_boat",
        -90,
    ).starting_at(0.0)
    other_cost_percent: float = _change(
        "running costs", "a day's repairs, gear and stores", "other_per_day"
    ).starting_at(0.0)
    handling_percent: float = _change(
        "packing costs", "what it costs to pack and sell the catch", "per_weight"
    ).starting_at(0.0)
    byproduct_percent: float = _change(
        "by-product", "what a day's other species sell for", "byproduct_per_day"
    ).starting_at(0.0)
    crew_share_percent: float = Lever(
        "Crew share",
        "The share of the catch's value that is paid to the crew.",
        "costs",
        unit="%",
        limits=(0, 90),
        slider=(0, 50, 1),
    ).starting_at(0.0)
    price_flexibility: float = Lever(
        "Price flexibility",
        "How the price answers the catch: at −0.25, landing 4% more lowers it by about 1%.",
        "costs",
        limits=(-0.9, 0),
        slider=(-0.9, 0, 0.05),
    ).starting_at(0.0)
    cost_growth_percent: float = Lever(
        "Cost growth",
        "How much faster than prices the costs rise each year, until they level off.",
        "costs",
        unit="% a year",
        limits=(-10, 20),
        slider=(-2, 8, 0.5),
    ).starting_at(0.0)
    growing_costs: str = Lever(
        "Costs that grow",
        "Whether cost growth reaches a boat's fixed costs too, or only the costs of fishing.",
        "costs",
        choices={"all": "All costs", "variable": "All but fixed costs"},
    ).starting_at("all")
    discount_percent: float = Lever(
        "Discount rate",
        "How much less a dollar next year is worth than a dollar now.",
        "costs",
        unit="% a year",
        limits=(0, 50),
        slider=(0, 15, 0.5),
    ).starting_at(5.0)
    creep_percent: float = Lever(
        "Fishing power creep",
        "How much more a day's fishing takes each year, through better gear and skill.",
        "outlook",
        unit="% a year",
        limits=(-10, 25),
        slider=(0, 10, 0.1),
    ).starting_at(0.0)
    unseen_creep_percent: float = Lever(
        "Unseen creep",
        "A further rise in fishing power that managers do not know of, and so take for more stock.",
        "outlook",
        unit="% a year",
        limits=(0, 25),
    ).starting_at(0.0)
    hyperstability: float = Lever(
        "Catch rate follows stock",
        "At 1 it falls in step with the stock; at 0.5 it stays high, and halves only once three "
        "quarters are gone.",
        "outlook",
        limits=(0.1, 2),
    ).starting_at(1.0)
    unreported_percent: float = Lever(
        "Unreported catch",
        "What is taken from now on over and above the reported catch. It earns the fleet nothing.",
        "outlook",
        unit="%",
        limits=(0, 200),
    ).starting_at(0.0)
    trend_years: int = Lever(
        "Years of creep and cost growth",
        "How long fishing power and costs go on rising, before they level off.",
        "outlook",
        unit="years",
        limits=(0, MOST_YEARS),
        slider=(0, 30, 1),
        whole=True,
    ).starting_at(10)
    process_error: float = Lever(
        "Good and bad years",
        "How much nature moves the stock from year to year: 0.1 is about 10% either way.",
        "outlook",
        limits=(0, 1),
        slider=(0, 0.5, 0.01),
    ).starting_at(0.1)
    productivity_percent: float | str = Lever(
        "Change in productivity",
        "A poorer or richer sea: the change, in per cent, in the stock's growth or recruitment.",
        "outlook",
        unit="% change",
        limits=(-90, 100),
        slider=(-50, 50, 5),
        scheduled=True,
    ).starting_at(0.0)
    shock: str = Lever(
        "Shock",
        "A sudden change in the stock at the start of a year, as when a heatwave kills 30%.",
        "outlook",
        unit="% change",
        limits=(-99, 200),
        control="events",
    ).starting_at("none")
    target_percent: float = Lever(
        "Target",
        "The stock level that managers aim for.",
        "outlook",
        unit="% of unfished",
        limits=(1, 100),
        slider=(20, 80, 1),
    ).starting_at(48.0)
    limit_percent: float = Lever(
        "Limit",
        "The stock level under which the risk to the stock is too high.",
        "outlook",
        unit="% of unfished",
        limits=(0, 99),
        slider=(0, 50, 1),
    ).starting_at(20.0)
    egg_limit_percent: float = Lever(
        "Limit on eggs",
        "The egg production under which too few young may follow.",
        "outlook",
        unit="% of unfished",
        limits=(0, 99),
        slider=(0, 70, 1),
    ).starting_at(20.0)
    years: int = Lever(
        "Years ahead",
        "How far the charts look ahead. It changes no year's result, nor the long-run value.",
        "outlook",
        unit="years",
        limits=(1, MOST_YEARS),
        slider=(1, MOST_YEARS, 1),
        whole=True,
    ).starting_at(10)
    futures: int = Lever(
        "Futures",
        "How many possible futures are simulated: more are steadier, and slower.",
        "outlook",
        limits=(1, MOST_FUTURES),
        whole=True,
    ).starting_at(1000)
    seed: int = Lever(
        "Random seed",
        "Picks the set of futures: the same seed always gives the same numbers.",
        "outlook",
        limits=(0, 2**32 - 1),
        whole=True,
    ).starting_at(1)
    optimum: int = Lever(
        "Story",
        "Which reading of the data to believe, when more than one fits them: 1 fits best.",
        "hypothesis",
        limits=(1, 99),
        whole=True,
    ).starting_at(1)

    @classmethod
    @cache
    def levers(cls) -> dict[str, Lever]:
        return {name: info.metadata[0] for name, info in cls.model_fields.items()}

    @classmethod
    def laid_over(
        cls, fishery: Fishery, below: Mapping[str, object], layer: Mapping[str, object]
    ) -> dict[str, object]:
        """A layer of settings, made whole by what lies `below` it."""
        return dict(layer)

    @field_validator("*", mode="before")
    @classmethod
    def _parse(cls, raw: Any, info: ValidationInfo) -> LeverValue:
        lever: Lever = cls.model_fields[str(info.field_name)].metadata[0]
        return lever.parse(raw)

    @model_validator(mode="after")
    def _limit_is_under_target(self) -> Self:
        if self.limit_percent >= self.target_percent:
            raise InputError(
                f"limit_percent: the limit ({self.limit_percent:g}%) must be under the target "
                f"({self.target_percent:g}%). Lower the limit or raise the target."
            )
        return self

    def final(self, name: str) -> float:
        """A lever's value once any schedule has ended. It is infinite for none."""
        return levels_of(getattr(self, name))[-1]

    def by_year(self, name: str, fishery: Fishery, years: Indices, usual: LeverValue = 0) -> Floats:
        """Until a schedule starts, the fishery's own value holds, or else the `usual` one."""
        own = (fishery.levers | fishery.presets[STATUS_QUO].levers).get(name, usual)
        return by_year([usual, self.levers()[name].parse(own), getattr(self, name)], years)

    def dates(self, fishery: Fishery) -> dict[str, list[int]]:
        """The years that each lever names."""
        dated = (name for name, lever in self.levers().items() if lever.scheduled)
        spans = closures_in(self.closures, fishery) if "@" in self.closures else ()
        return {name: [*steps_of(getattr(self, name))] for name in (*dated, "shock")} | {
            "closures": [year for when in spans for year in when or ()]
        }

    @property
    def planned_effort(self) -> float:
        """What the fleet fishes in the end, when nothing else stops it."""
        return self.final("effort_cap") * self.cap_used_percent / 100

    def fleet_size(self, days_per_boat: float) -> float:
        """The boats that the planned effort needs."""
        return self.planned_effort / days_per_boat

    @property
    def as_believed(self) -> Self:
        """Managers set their rules by the stock as it has been, and cannot see the sea change."""
        return self.model_copy(update={"productivity_percent": 0.0})

    @property
    def can_close_early(self) -> bool:
        return self.trigger != "none" or self.catch_cap is not None or self.rule != "fixed"

    def changing_years(self, fishery: Fishery, last_year: int) -> int:
        """The years until the plan and the outlook stop changing."""
        trending = self.creep_percent or self.cost_growth_percent or self.unseen_creep_percent
        dates, turnover = self.dates(fishery), 10 * (self.fleet == "responsive")
        # A step's own year is like those after it. A shock's or a closure's is not.
        ends = (
            max(years) - last_year - self.levers()[n].scheduled
            for n, years in dates.items()
            if years
        )
        return max(self.phase_in_years, self.trend_years if trending else 0, turnover, *ends)

    def reviewed(self, season: Season) -> Flags:
        """The periods whose catch rate a trigger judges."""
        return season.reviewed

    def costs_for(self, fishery: Fishery) -> Costs | None:
        """A stock model whose own levers set the costs restates them here."""
        return fishery.costs

    def own_terms(self, in_full: bool = False) -> list[str]:
        """The decisions that a stock model's own levers make, in words."""
        return []

    def cost_levers(self) -> dict[str, LeverValue]:
        levers = self.levers()
        return {name: value for name, value in vars(self).items() if levers[name].group == "costs"}

    def simulated_levers(self) -> dict[str, LeverValue]:
        """The levers that can change the stock. The rest only price or score an outcome."""
        ignored = {"buyback_cost", "egg_limit_percent"}
        if self.trigger not in TRIGGERS_NEEDING_COSTS and self.fleet == "fixed":
            # Days per boat set what the fleet can fish. Growth and schedules lengthen the run.
            ignored |= {name for name, value in self.cost_levers().items() if not steps_of(value)}
            ignored -= {"days_per_boat_percent", "cost_growth_percent"}
        if self.rule == "fixed":
            ignored |= {"target_percent", "limit_percent"}
            ignored |= {name for name, lever in self.levers().items() if lever.group == "strategy"}
        return self.model_dump(exclude=ignored | self.idle_levers)

    @property
    def idle_levers(self) -> set[str]:
        """Those of the rules that are not chosen."""
        return {name for name, rule in RULE_OF_LEVER.items() if rule != self.rule}

    @property
    def needs_refits(self) -> bool:
        reads = self.rule != "fixed" and (self.rule_reads or RULES[self.rule].reads)
        return reads == "stock" and self.assessment == "refit"
