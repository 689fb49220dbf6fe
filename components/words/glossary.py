"""One sentence for each term on screen. A lever's sentence stands with the lever.

Those that a fisher meets are noted for translation.
"""

from typing import TYPE_CHECKING

from models.basics.language import (
    noted,
    say,
    translated,
)

if TYPE_CHECKING:  # the first page is sent before the science is imported
    from models.evaluation.yardstick import Yardstick

TERMS = {
    "Option": noted("A ready-made set of lever settings to start from."),
    "Stock level": noted("The weight of the stock as a share of what it would be with no fishing."),
    "Profit": noted(
        "What the whole fleet keeps after crew, fuel, other running costs and fixed costs."
    ),
    "Closure": noted(
        "Fishing stopped early by a trigger, the rule, or the end of a race for a TAC; "
        "planned closures are certain, and are not counted."
    ),
    "Quota not caught": noted(
        "The stock is too thin, or another limit too tight, for the fleet to land "
        "its quota. Filling the quota does not count as a closure."
    ),
    "F": noted(
        "Fishing mortality: the year's catch over the stock's weight. Fmsy is the F that gives "
        "the largest lasting catch."
    ),
    "Productivity": "How fast the stock grows and breeds, against how it has in the past.",
    "Quota marks": noted("Each mark sets the quota. Fmsy, or a rule, follows the stock instead."),
    "Break-even stock": "A thinner stock costs more to catch. Under this level, a catch costs "
    "more than it fetches.",
    "Lengths measured": "The fish that were measured from the catch, as they were read.",
    "Catch": noted("The weight that the whole fleet lands in a year."),
    "Effort": noted("The fishing that is actually done, after any closure."),
    "Catch rate": noted("What an average boat lands for a day, or other unit, of fishing."),
    "Under the limit": noted(
        "The share of futures in which the stock is under the limit that year."
    ),
    "Status quo": noted(
        "Today's limits and closures, with the same costs, creep and luck as yours."
    ),
    "Range": noted(
        "A future is one way that the years could turn out: 8 in 10 fall in the pale band "
        "and 5 in 10 in the dark one."
    ),
    "Target and limit": noted(
        "Managers aim to keep the stock near the target, and out from under the limit."
    ),
    "NPV": noted(
        "Net present value: 100 years of profit added up, with later years counting for less, "
        "and any buy-back's price taken off; the years shown do not change it."
    ),
    "MSY": noted("Maximum sustainable yield: the largest catch that can be taken year after year."),
    "MEY": noted(
        "Maximum economic yield: the lasting catch at the effort that pays best over time."
    ),
    "MEY (variable)": "The same as MEY, but leaving out the fixed costs of keeping a boat.",
    "Break-even": "The catch rate at which a day's fishing just pays for itself.",
    "Marks": noted(
        "MEY is the effort that pays best over time, and MSY the one that gives the largest "
        "lasting catch."
    ),
    "Regions": noted(
        "The grounds that can be closed separately: a sketch, not a chart to steer by."
    ),
    "Who gains": noted(
        "Each figure is the middle future's yearly average, so rows need not add up; "
        "changes are from the status quo."
    ),
    "Long run": "Where the same effort every year would lead, on the best estimates, with no "
    "closures, creep or bad years.",
    "Each dollar": "How each dollar from the catch and by-product is spent in the long run.",
    "Sensitivity": "Each bar moves one price or cost by a fifth, and holds the others still.",
    "Boats": "Effort divided by the days that one boat fishes in a year, unless all boats stay.",
    "Trigger rates": "The catch rates that the triggers use: a region closes when it falls under "
    "the chosen line.",
    "Eggs": noted(
        "The eggs that the stock lays in a year, as a share of what it would lay unfished."
    ),
    "Fishing power": "How much a day's fishing takes. Each point is the fleet that pays best, if "
    "every boat had that power.",
    "Best months": "How each region's year of effort is spread over the months.",
    "Case study": noted(
        "Published data from the past, to show how the tool works: not current advice."
    ),
    "Published": "Taken from the source that is credited here.",
    "Simulated": noted(
        "Made up by a computer model, to show how the tool works: it is no real fishery."
    ),
    "Fitted": "Estimated by Trynet from the data.",
    "Assumed": "A working figure that no data here confirm.",
    "Outdone": "An option is outdone if another is as good on both axes, and better on one.",
    "Creep": "How much more a day's fishing takes each year, through better gear and skill.",
    "Perfect knowledge": (
        noted(
            "The profit that the fleet would make if managers knew each season's stock, "
            "and fished just the best amount."
        )
    ),
    "Margins": (
        "It pays to fish on while one more kilogram earns more than it costs: MEY is "
        "where the lines cross."
    ),
    "MEY trigger": (
        "The week's catch rate at which the season has reached its most profitable effort."
    ),
    "Potential catch": "What a season would land if it were fished without end. It stands for "
    "that season's stock.",
    "Harvest rule": "A formula, agreed beforehand, that turns each year's data into its limit.",
    "This season": "All that could be landed, if fishing never stopped. Each week's catch and "
    "effort update the forecast.",
    "Rain weights": (
        "How much each day's rain counts: the early index runs from June to "
        "November, and the late one on to February."
    ),
    "F0.1": noted(
        "F is how hard a species is fished, and F0.1 is a cautious ceiling for it: past "
        "there, more fishing adds little catch."
    ),
    "Per recruit": "What one young animal gives, on average, over its life: it leaves out any "
    "effect on breeding.",
    "Influence": "How far a change in where, when or who fished moved each year's raw catch rate.",
    "Residuals": (
        "How far each row is from the model: they should form one bell, alike in every year."
    ),
    "Your data": "From the files that you gave.",
    "Fit": "The dots are what was observed, and the line is what the model makes of them.",
    "Misfit": "How far each year's index is from the model: long runs on one side are a bad sign.",
    "Kobe": noted(
        "Each year's stock and fishing, against those that give the largest lasting catch."
    ),
    "Production": "The catch that the stock can replace each year: above the curve, it shrinks.",
    "Retrospective": "The fit as it would have stood with the last years left off.",
    "Profile": "How much worse the fit gets when this figure is held: values under the dotted "
    "line are plausible.",
    "Prior": "The prior is what was believed before your data, and the posterior what is believed "
    "after them.",
    "Draws": "Each dot is one stock that could be the true one.",
    "Deviations": "How far nature pushed the stock above or below what fishing and growth explain.",
    "Stand-in": "Trynet projects with a simple curve that is fitted to your assessment's results.",
    "Agreement": "Trynet projects your own ages and fleets: given the same catches, its line "
    "should pass through your assessment's rings.",
    "Discards": noted("Fish that are put back and die. They count as catch, and earn nothing."),
    "Landings": noted(
        "What is kept and brought ashore. Animals that are put back are not counted, "
        "though some of them die."
    ),
    "Lengths caught": noted(
        "The numbers caught at each length in a year, if today's stock met these "
        "rules with today's effort. Drag Min or Max to set the legal sizes."
    ),
    "Size or value": noted(
        "The mean length of the animals that are kept or, once the price follows "
        "size, what the landings fetch."
    ),
    "Fleets": noted(
        "Each fleet takes its own ages of fish, so a tonne moved from one to another does "
        "not leave the stock the same."
    ),
    "Stock most at risk": noted(
        "Of the stocks that are assessed, the likeliest to end under its own "
        "limit or, among equals, the nearest to it."
    ),
    "Who stops": noted(
        "A fleet that fishes at its usual pace stops once a quota is full. The stock "
        "whose quota that is, is its choke."
    ),
    "Uncaught": noted(
        "Quota that fleets hold and do not catch, mostly because another has stopped them. "
        "Its value is what it would fetch at today's prices, before costs."
    ),
    "Over quota": noted(
        "What fleets catch beyond their own shares of a quota. It dies, and earns nothing."
    ),
    "Value landed": noted("What the landings fetch at today's prices, before any cost."),
    "Quotas": noted(
        "Each bar is a share of that stock's quota, in the middle future. One fleet may pass "
        "its share while another leaves some."
    ),
    "Against its limit": noted(
        "Each stock over its own limit, in the middle future: at 2× it is twice "
        "that size. A stock that is held has no line."
    ),
    "Each stock": noted(
        "A level is a share of unfished, or the stock's own measure. One that is held "
        "has no assessment, and stays at today's abundance."
    ),
    "Recruits": "The young fish that join the stock each year, in the assessment's own unit.",
    "Ages": "Fishing leaves fewer old fish, and each old fish spawns more than a young one.",
    "Selectivity": "How hard each fleet fishes each age, as a share of the age that it fishes "
    "hardest. Dead discards count.",
    "SPR": noted(
        "Spawning potential ratio: what a young fish spawns in its life, as a share of what it "
        "would with no fishing."
    ),
    "Maturity": "A fish that is caught before it is mature has never spawned.",
    "Samples": "The bars are the fish that were measured, and the line is the model's. The harder "
    "the fishing, the fewer live to be large.",
    "AIC": "A score of fit against complexity: lower is better, and a gap under 2 means little.",
    "Equilibrium method": "An old shortcut that treats each year's catch rate as if it could last.",
    "Index": "A yearly figure, such as a catch rate or a survey, that follows the stock.",
    "Your setting": "Moved from the fishery's own figure, by you or by the option that you chose.",
}


def terms_of(yardstick: "Yardstick") -> dict[str, str]:
    """With an accepted assessment's own meaning for each term that has one."""
    if not (own := yardstick.own):
        return TERMS
    level = say(
        "The {measure}, as a share of the assessment's own figure for no fishing.",
        measure=translated(own.measure),
    )
    if own.in_amounts:
        level = say(
            "The weight of the fish that are old enough to spawn, as the assessment has it."
        )
    fmsy, msy = say("Fmsy is the assessment's own."), say("the assessment's own Fmsy")
    if own.proxy:
        fmsy = say("The stock is managed by {proxy}, in the place of Fmsy.", proxy=own.fmsy_name)
    if own.msy_proxy:
        msy = say("the F of {proxy}, a proxy for Fmsy", proxy=own.msy_proxy)
    meaning = say("Fishing mortality: here, {meaning}.", meaning=translated(own.f_meaning))
    terms = {
        "Stock level": level,
        "F": f"{meaning} {fmsy}",
        "MSY": say(
            "The catch that can be taken year after year at {rate}. Another F may give more.",
            rate=msy,
        ),
        "Kobe": say(
            "Each year's stock against {bmsy}, and its F against {fmsy}.",
            bmsy=translated(yardstick.bmsy),
            fmsy=own.fmsy_name,
        ),
        "Marks": say(
            "MEY is the effort that pays best over time, and MSY that of {rate}.", rate=msy
        ),
    }
    if own.has_ices_points:
        terms["Target and limit"] = say(
            "Under Blim, fewer young fish are expected. Under Btrigger, ICES's rule cuts F. "
            "Either is called a target or a limit once you move it."
        )
    terms["Catch"] = translated(TERMS["Catch"])
    if own.has_discards:
        terms["Catch"] = say(
            "All that fishing kills in a year: the landings, and the dead discards. A figure that "
            "is called landings leaves those out."
        )
    if own.has_ofl:
        terms["Catch"] += " " + say(
            "A catch over the overfishing limit (OFL) is overfishing, by the assessment's own "
            "standard."
        )
    return TERMS | terms
