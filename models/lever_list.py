"""The levers. Each is declared here and nowhere else, but for a rule's or a model's own."""

from functools import partial
from typing import TYPE_CHECKING

from pydantic import BaseModel, create_model

from .basics.arrays import MOST_YEARS
from .basics.language import (
    noted,
)
from .features import (
    AREAS,
    BOATS,
    CARRIES_OVER,
    COSTS,
    DAILY_COSTS,
    EGGS,
    MONTHS_MATTER,
    ONE_STOCK,
    SECTORS,
    STORIES,
    YEARLY_STOCK,
    ZONES,
)
from .levers import (
    CHANGE,
    EVENTS,
    LEVEL,
    OF_UNFISHED,
    RATES,
    SCHEDULE,
    UNBOUNDED,
    Lever,
    written_as,
)
from .management.areas import allocation_text, sector_text
from .management.closures import tidy_closures
from .management.rules import RULES
from .management.rules.rule import rule_lever
from .mixed_levers import MixedLevers
from .size_levers import SizeLevers

MOST_FUTURES = 10_000
TRIGGERS_NEEDING_COSTS = ("mey", "break-even", "break-even-variable")

# What the levers of each group have in common, unless one says otherwise.
_of_zones = partial(Lever, group="zones", decision=True)
_of_rules = partial(Lever, group="rules", decision=True)
_of_fleet = partial(Lever, group="fleet")
_of_costs = partial(Lever, group="costs", needs=(COSTS,), affects="money")
_of_outlook = partial(Lever, group="outlook")

_NEEDED_FOR = {
    "price": (),
    "fuel_per_day": (DAILY_COSTS,),
    "other_per_day": (CARRIES_OVER,),
    "per_weight": (CARRIES_OVER,),
    "fixed_per_boat": (BOATS, CARRIES_OVER),
    "byproduct_per_day": (DAILY_COSTS, CARRIES_OVER),
    "days_per_boat": (DAILY_COSTS, CARRIES_OVER),
}


def _change(label: str, meaning: str, subject: str, cost: str, lowest: float = -100) -> Lever:
    is_market, sets_the_boats = cost in ("price", "fuel_per_day"), cost == "days_per_boat"
    return Lever(
        label,
        meaning,
        "costs",
        subject=subject,
        unit=CHANGE,
        limits=(lowest, 500),
        slider=(-50, 100, 5),
        scales=cost,
        decision=sets_the_boats,
        type=SCHEDULE if is_market else LEVEL,
        needs=(COSTS, *_NEEDED_FOR[cost]),
        affects="stock" if sets_the_boats else "money",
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


class LeverValues(MixedLevers, SizeLevers, _RuleLevers):
    """Each default applies where the fishery names none."""

    effort_cap: float | str | None = Lever(
        noted("Effort cap"),
        noted("The most fishing that the whole fleet may do in a year."),
        "main",
        unit=noted("{effort} a year"),
        limits=(0, UNBOUNDED),
        type=SCHEDULE,
        decision=True,
        optional=True,
        also=("msy", "mey", "a share of the status quo's such as 70% or -30%"),
    ).starting_at()
    closures: str = Lever(
        noted("Planned closures"),
        noted(
            "Months shut whatever the catch rate: pick a month to close or open it in every year."
        ),
        "main",
        control="calendar",
        decision=True,
        type=written_as("REGION:MONTHS or REGION:MONTHS@YEARS, joined by commas; or none"),
        tidy=tidy_closures,
        of_effort=True,
    ).starting_at("none")
    trigger: str | float = Lever(
        noted("Catch-rate trigger"),
        noted(
            "When a month's catch rate falls under this level, fishing stops for the rest of "
            "the season."
        ),
        "main",
        unit="{catch_rate}",
        limits=(0, UNBOUNDED),
        choices={
            "none": noted("No trigger"),
            "break-even-variable": noted("Break-even, daily costs only"),
            "break-even": noted("Break-even, with fixed costs too"),
            "msy": noted("Rate at the largest catch (MSY)"),
            "mey": noted("Rate at the best profit (MEY)"),
        },
        choices_need=dict.fromkeys(TRIGGERS_NEEDING_COSTS, (COSTS,)),
        decision=True,
        needs=(ONE_STOCK,),
        of_effort=True,
    ).starting_at("none")
    effort_by_area: str = _of_zones(
        noted("Effort by area"),
        noted(
            "Each area's fishing in a year, where nil closes it; the effort cap is their sum, "
            "and moves them all in proportion."
        ),
        unit=noted("{effort} a year"),
        control="areas",
        type=written_as(
            "AREA:EFFORT, joined by commas. An area that is not named keeps its effort"
        ),
        needs=(AREAS,),
        of_effort=True,
    ).starting_at("none")
    effort_by_sector: str = _of_zones(
        noted("Effort by sector"),
        noted(
            "Each sector's fishing, as a share of its last year's; a change in the effort cap then "
            "moves those under the caps further."
        ),
        unit="%",
        control="sectors",
        type=written_as("SECTOR:PERCENT, joined by commas; or none"),
        tidy=sector_text,
        needs=(SECTORS,),
        affects="equilibrium",
    ).starting_at("none")
    effort_by_month: str = _of_rules(
        noted("Months fished"),
        "Each region's busiest month, and how strongly its year's effort gathers there; Economics "
        "can find the best.",
        control="months",
        type=written_as("REGION:MONTH:STRENGTH, joined by commas, as in all:6:0.8; or none"),
        needs=(MONTHS_MATTER,),
        affects="equilibrium",
        of_effort=True,
    ).starting_at("none")
    mixing: float = _of_zones(
        noted("Mixing between zones"),
        "The share of each zone's stock that is spread afresh over all zones each year: at 0 "
        "each keeps to itself.",
        limits=(0, 1),
        slider=(0, 1, 0.05),
        needs=(ZONES,),
        affects="equilibrium",
        decision=False,
    ).starting_at(0.2)
    catch_cap: float | str | None = _of_rules(
        noted("Catch limit"),
        noted(
            "The most that may be caught in a year (a TAC or quota); the fleet fishes what it "
            "takes, unless another limit binds first."
        ),
        unit=noted("{catch} a year"),
        limits=(0, UNBOUNDED),
        optional=True,
        type=SCHEDULE,
        needs=(ONE_STOCK,),
        also=("a share of the limit in force such as 85% or -15%",),
    ).starting_at(None)
    fishing_mortality: float | str = _of_rules(
        noted("Limit on F"),
        noted(
            "The highest fishing mortality (F): the year's catch over the stock's weight. Fmsy and "
            "today's F are each future's own, as if managers knew them."
        ),
        limits=(0, UNBOUNDED),
        choices={"none": noted("No limit on F"), "fmsy": "Fmsy", "today": noted("Today's F")},
        type=RATES,
        needs=YEARLY_STOCK,
    ).starting_at("none")
    allocation: str = _of_zones(
        noted("Shares of the catch"),
        noted(
            "Each sector's share of the catch limit; without them, the sectors fish in today's mix."
        ),
        unit="%",
        control="shares",
        type=written_as("SECTOR:PERCENT, joined by commas and adding up to 100; or none"),
        tidy=allocation_text,
        needs=(SECTORS, ONE_STOCK),
        affects="equilibrium",
    ).starting_at("none")
    cap_used_percent: float = _of_rules(
        noted("Share of the cap used"),
        "How much of the effort cap the fleet fishes when nothing else stops it.",
        unit="%",
        limits=(0, 100),
        slider=(0, 100, 1),
        needs=YEARLY_STOCK,
        of_effort=True,
    ).starting_at(100.0)
    phase_in_years: int = _of_rules(
        noted("Phase-in"),
        noted(
            "The years taken to move, in equal steps, from the last year's level to the limit that "
            "you set. It does not slow a harvest rule's own limit."
        ),
        unit=noted("years"),
        limits=(0, MOST_YEARS),
        slider=(0, 10, 1),
        whole=True,
        needs=(CARRIES_OVER,),
    ).starting_at(0)
    rule: str = _of_rules(
        noted("Harvest rule"),
        noted(
            "A fixed cap stays put. A rule sets each year's limit from what has been observed, and "
            "never passes the caps."
        ),
        choices={"fixed": noted("Fixed cap")} | {name: rule.label for name, rule in RULES.items()},
        choices_need={name: rule.needs for name, rule in RULES.items()},
        needs=YEARLY_STOCK,
        leads=True,
    ).starting_at("fixed")
    rule_reads: str | None = rule_lever(
        noted("The rule reads"),
        "The estimated stock level, or the catch rate; without a choice, the rule's own.",
        choices={"stock": noted("The stock level"), "catch-rate": noted("The catch rate")},
    ).starting_at(None)
    max_change_percent: float | None = rule_lever(
        "Largest change",
        "The most that a rule may move its limit at one review; without one, the rule's own.",
        unit="%",
        limits=(0, 100),
    ).starting_at(None)
    min_change_percent: float | None = rule_lever(
        noted("Least change"),
        "A change smaller than this is not made; without one, the rule's own.",
        unit="%",
        limits=(0, 100),
    ).starting_at(None)
    last_limit: float | None = rule_lever(
        noted("Limit now in force"),
        "The catch or effort limit that the rule moves from; without one, what was last fished.",
        limits=(0, UNBOUNDED),
    ).starting_at(None)
    review_every_years: int = rule_lever(
        noted("Years between reviews"),
        "A limit stands for this long before the rule sets the next.",
        unit="years",
        limits=(1, 10),
        whole=True,
        optional=False,
    ).starting_at(1)
    data_lag_years: int = _of_rules(
        noted("Years from data to advice"),
        "How old the newest data are when a limit begins: at 1 they are last year's, and at 2 one "
        "more year passes under the limit in force. At 0, a rule sees that year's opening stock.",
        unit=noted("years"),
        limits=(0, 10),
        whole=True,
        needs=YEARLY_STOCK,
    ).starting_at(1)
    interim_catch: float | None = _of_rules(
        noted("Catch until then"),
        "The catch in each year between the last data and the new limit; without one, the limit "
        "in force, or else today's F.",
        unit=noted("{catch} a year"),
        limits=(0, UNBOUNDED),
        optional=True,
        needs=YEARLY_STOCK,
        decision=False,
    ).starting_at(None)
    assessment: str = rule_lever(
        noted("How the rule learns the stock"),
        "Exactly, with an error as wide as the fit's own, or by running the assessment again in "
        "every future.",
        choices={
            "noisy": noted("A rough estimate"),
            "refit": noted("Each future's refit"),
            "perfect": noted("The truth"),
        },
        phrases={
            "noisy": noted("that the rule reads a rough estimate"),
            "refit": noted("that the rule reads each future's refit"),
            "perfect": noted("that the rule reads the true stock"),
        },
        optional=False,
        decision=False,
    ).starting_at("noisy")
    displaced_percent: float = _of_rules(
        noted("Effort moved by a closure"),
        noted(
            "The share of a planned closure's effort that is fished in other months or zones "
            "instead."
        ),
        unit="%",
        limits=(0, 100),
        slider=(0, 100, 5),
        needs=YEARLY_STOCK,
        of_effort=True,
        decision=False,
    ).starting_at(50.0)
    implementation_error: float = _of_rules(
        noted("Missing the cap"),
        "How far what is fished strays from the year's limit: 0.1 is about 10% either way.",
        limits=(0, 1),
        slider=(0, 0.5, 0.01),
        decision=False,
    ).starting_at(0.0)
    fixed_costs: str = _of_fleet(
        noted("Who bears a cut"),
        noted(
            "Whose fixed costs count: today's boats, which share the days, or only as many as the "
            "limit or the days fished need, as if the rest left at no cost."
        ),
        choices={
            "kept": noted("All boats stay, and share the days"),
            "planned": noted("Boats leave, to fit the limit"),
            "fished": noted("Boats leave, to fit the days fished"),
        },
        phrases={
            "kept": noted("all boats stay and share the days"),
            "planned": noted("boats leave to fit the limit"),
            "fished": noted("boats leave to fit the days fished"),
        },
        needs=(COSTS, BOATS),
    ).starting_at("planned")
    boats: float | None = _of_fleet(
        noted("Boats today"),
        noted(
            "The size of a fleet that stays; without one, today's effort over the days per boat."
        ),
        unit=noted("boats"),
        limits=(1, 100_000),
        whole=True,
        optional=True,
        needs=(COSTS, BOATS),
    ).starting_at(None)
    buyback_boats: int = _of_fleet(
        noted("Boats bought back"),
        noted("Boats bought out of the fishery in the first year."),
        unit=noted("boats"),
        limits=(0, 100_000),
        whole=True,
        decision=True,
        needs=(COSTS, BOATS),
    ).starting_at(0)
    buyback_days: str = _of_fleet(
        noted("The bought boats' days"),
        noted(
            "Whether the bought boats are among those that a cut in the effort cap removes, so "
            "that only any beyond that number lower the effort, or take their share of the cap as "
            "well."
        ),
        choices={
            "within": noted("They are part of any cut"),
            "on-top": noted("They go on top of any cut"),
        },
        decision=True,
        of_effort=True,
        needs=(COSTS, BOATS),
    ).starting_at("on-top")
    buyback_cost: float = _of_fleet(
        noted("Price of the buy-back"),
        noted(
            "What is paid for all those boats together, which counts against the long-run value."
        ),
        control="money",
        limits=(0, UNBOUNDED),
        decision=True,
        affects="judging",
        needs=(COSTS, BOATS),
    ).starting_at(0.0)
    fleet: str = _of_fleet(
        noted("How boats respond"),
        noted(
            "Responsive boats stay in port when a day would not pay, go where pay is best, leave "
            "after years of loss and return after profit."
        ),
        choices={
            "fixed": noted("They fish all that they may"),
            "responsive": noted("They follow their pay"),
        },
        phrases={
            "fixed": noted("boats fish all that they may"),
            "responsive": noted("boats follow their pay"),
        },
        needs=(COSTS,),
    ).starting_at("fixed")
    fuel_percent: float | str = _change(
        noted("Change in fuel cost"),
        noted("The rise or fall, in per cent, in what a day's fuel costs."),
        noted("fuel cost"),
        "fuel_per_day",
    ).starting_at(0.0)
    price_percent: float | str = _change(
        noted("Change in price"),
        noted("The rise or fall, in per cent, in the price that boats are paid for their catch."),
        noted("price"),
        "price",
        -90,
    ).starting_at(0.0)
    fixed_cost_percent: float = _change(
        noted("Change in fixed costs"),
        noted("The rise or fall, in per cent, in what a boat costs whether or not it fishes."),
        noted("fixed costs"),
        "fixed_per_boat",
    ).starting_at(0.0)
    days_per_boat_percent: float = _change(
        noted("Change in days per boat"),
        noted(
            "The rise or fall, in per cent, in how much each boat fishes: more days each "
            "means fewer boats to pay for."
        ),
        noted("days per boat"),
        "days_per_boat",
        -90,
    ).starting_at(0.0)
    other_cost_percent: float = _change(
        noted("Change in running costs"),
        noted(
            "The rise or fall, in per cent, in the cost of catching, such as repairs, gear "
            "and stores."
        ),
        noted("running costs"),
        "other_per_day",
    ).starting_at(0.0)
    handling_percent: float = _change(
        noted("Change in packing costs"),
        noted("The rise or fall, in per cent, in what it costs to pack and sell the catch."),
        noted("packing costs"),
        "per_weight",
    ).starting_at(0.0)
    byproduct_percent: float = _change(
        noted("Change in by-product"),
        noted("The rise or fall, in per cent, in what a day's other species sell for."),
        noted("by-product"),
        "byproduct_per_day",
    ).starting_at(0.0)
    crew_share_percent: float = _of_costs(
        noted("Crew share"),
        noted("The share of the catch's value that is paid to the crew."),
        unit="%",
        limits=(0, 90),
        slider=(0, 50, 1),
    ).starting_at(0.0)
    levy_percent: float = _of_costs(
        noted("Levy"),
        noted("The share of the landed value that the boats pay towards a buy-back or management."),
        unit="%",
        limits=(0, 100),
        slider=(0, 20, 0.5),
        decision=True,
    ).starting_at(0.0)
    price_flexibility: float = _of_costs(
        noted("Price flexibility"),
        "How the price answers the catch: at −0.25, landing 4% more lowers it by about 1%.",
        limits=(-0.9, 0),
        slider=(-0.9, 0, 0.05),
    ).starting_at(0.0)
    cost_growth_percent: float = _of_costs(
        noted("Cost growth"),
        noted("How much faster than prices the costs rise each year, until they level off."),
        unit=noted("% a year"),
        limits=(-10, 20),
        slider=(-2, 8, 0.5),
        needs=(COSTS, CARRIES_OVER),
        affects="stock",
    ).starting_at(0.0)
    growing_costs: str = _of_costs(
        noted("Costs that grow"),
        "Whether cost growth reaches a boat's fixed costs too, or only the costs of fishing.",
        choices={"all": noted("All costs"), "variable": noted("All but fixed costs")},
        needs=(COSTS, BOATS, CARRIES_OVER),
    ).starting_at("all")
    discount_percent: float = _of_costs(
        noted("Discount rate"),
        noted("How much less a dollar next year is worth than a dollar now."),
        unit=noted("% a year"),
        limits=(0, 50),
        slider=(0, 15, 0.5),
    ).starting_at(5.0)
    creep_percent: float = _of_outlook(
        noted("Fishing power creep"),
        noted("How much more a day's fishing takes each year, through better gear and skill."),
        unit=noted("% a year"),
        limits=(-10, 25),
        slider=(0, 10, 0.1),
        needs=(CARRIES_OVER,),
    ).starting_at(0.0)
    unseen_creep_percent: float = _of_outlook(
        noted("Unseen creep"),
        "A further rise in fishing power that managers do not know of, and so take for more stock.",
        unit=noted("% a year"),
        limits=(0, 25),
        needs=YEARLY_STOCK,
    ).starting_at(0.0)
    hyperstability: float = _of_outlook(
        noted("Catch rate follows stock"),
        "At 1 it falls in step with the stock; at 0.5 it stays high, and halves only once three "
        "quarters are gone.",
        limits=(0.1, 2),
        needs=YEARLY_STOCK,
    ).starting_at(1.0)
    unreported_percent: float = _of_outlook(
        noted("Unreported catch"),
        "What is taken from now on over and above the reported catch. It earns the fleet nothing.",
        unit="%",
        limits=(0, 200),
        needs=YEARLY_STOCK,
    ).starting_at(0.0)
    trend_years: int = _of_outlook(
        noted("Years of creep and cost growth"),
        "How long fishing power and costs go on rising, before they level off.",
        unit=noted("years"),
        limits=(0, MOST_YEARS),
        slider=(0, 30, 1),
        whole=True,
        needs=(CARRIES_OVER,),
    ).starting_at(10)
    process_error: float = _of_outlook(
        noted("Good and bad years"),
        "How much nature moves the stock from year to year: 0.1 is about 10% either way.",
        limits=(0, 1),
        slider=(0, 0.5, 0.01),
        needs=YEARLY_STOCK,
    ).starting_at(0.1)
    productivity_percent: float | str = _of_outlook(
        noted("Change in productivity"),
        noted(
            "A poorer or richer sea: the change, in per cent, in the stock's growth or recruitment."
        ),
        subject=noted("productivity"),
        unit=CHANGE,
        limits=(-90, 100),
        slider=(-50, 50, 5),
        type=SCHEDULE,
    ).starting_at(0.0)
    shock: str = _of_outlook(
        noted("Shock"),
        noted("A sudden change in the stock at the start of a year, as when a heatwave kills 30%."),
        unit=CHANGE,
        limits=(-99, 200),
        control="events",
        type=EVENTS,
    ).starting_at("none")
    target_percent: float = _of_outlook(
        noted("Target"),
        noted("The stock level that managers aim for."),
        unit=OF_UNFISHED,
        limits=(1, 100),
        slider=(20, 80, 1),
        affects="rule",
    ).starting_at(48.0)
    limit_percent: float = _of_outlook(
        noted("Limit"),
        noted("The stock level under which the risk to the stock is too high."),
        unit=OF_UNFISHED,
        limits=(0, 99),
        slider=(0, 50, 1),
        affects="rule",
    ).starting_at(20.0)
    egg_limit_percent: float = _of_outlook(
        noted("Limit on eggs"),
        "The egg production under which too few young may follow.",
        unit=OF_UNFISHED,
        limits=(0, 99),
        slider=(0, 70, 1),
        needs=(EGGS,),
        affects="judging",
    ).starting_at(20.0)
    years: int = _of_outlook(
        noted("Years ahead"),
        noted(
            "How far the charts look ahead. It changes no year's result, nor the long-run value."
        ),
        unit=noted("years"),
        limits=(1, MOST_YEARS),
        slider=(1, MOST_YEARS, 1),
        whole=True,
    ).starting_at(10)
    uncertainty: str = _of_outlook(
        noted("Uncertainty"),
        "With none, there is one future: the best estimate, with average years and no error.",
        choices={
            "all": noted("All of it, over many futures"),
            "none": noted("None: the best estimate alone"),
        },
    ).starting_at("all")
    futures: int = _of_outlook(
        noted("Futures"),
        "How many possible futures are simulated: more are steadier, and slower.",
        limits=(1, MOST_FUTURES),
        whole=True,
    ).starting_at(1000)
    seed: int = _of_outlook(
        noted("Random seed"),
        "Picks the set of futures: the same seed always gives the same numbers.",
        limits=(0, 2**32 - 1),
        whole=True,
    ).starting_at(1)
    optimum: int = Lever(
        noted("Story"),
        noted("Which reading of the data to believe, when more than one fits them: 1 fits best."),
        "hypothesis",
        limits=(1, 99),
        whole=True,
        needs=(STORIES,),
        affects="equilibrium",
    ).starting_at(1)
