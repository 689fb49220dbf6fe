"""The length-and-region model against Courtney et al. (2014)."""

from collections.abc import Iterator

from models import build_scenario
from models.basics.months import MONTHS
from models.evaluation.best_months import best_months
from services.results import records, runs
from services.results.reference_records import reference_record

from .annual import opened
from .figure import Figure


def king_prawn_reference_points() -> Iterator[Figure]:
    """Eastern king prawn: reference points

    Table 22-9, with its 95% intervals. The report's monthly data are not published, so movement,
    catchability and the pattern of effort are reconstructed. Catches are in tonnes, efforts in
    boat-days, and break-even in kg a day.
    """
    model = opened("king-prawn")
    usual, twice = (
        reference_record(model, build_scenario(model, settings=levers))
        for levers in ({}, {"days_per_boat_percent": 100})
    )
    doubled = ", twice the days per boat"
    for key, case, published, low, high, recomputed in (
        ("msy", "", 3100, 2454, 3612, 2880),
        ("effort_msy", "", 38_002, 27_035, 50_754, 33_800),
        ("mey", "", 1253, 641, 1854, 948),
        ("effort_mey", "", 7470, 3577, 11_158, 5430),
        ("mey", doubled, 1909, 1497, 2273, 1638),
        ("effort_mey", doubled, 12_869, 9425, 16_467, 10_550),
        ("mey_variable", "", 2521, 2176, 2828, 2233),
        ("effort_mey_variable", "", 19_892, 15_552, 24_049, 16_610),
    ):
        ours = (twice if case else usual)[key]
        yield Figure(key + case, ours, published, recomputed, share=0.07, interval=(low, high))
    for key, case, published in (
        ("break_even_catch_rate_variable", "", 83),
        ("break_even_catch_rate", "", 154),
        ("break_even_catch_rate", doubled, 118),
    ):
        yield Figure(key + case, (twice if case else usual)[key], published, share=0.06)


def king_prawn_intervals() -> Iterator[Figure]:
    """Eastern king prawn: the 95% intervals of the reference points

    Table 22-9a, beside Trynet's from 200 draws of the estimates and the costs. The report's draws
    vary together, in a way that it does not give, and Trynet's cannot, so MEY's interval is wider.
    MSY's lower end is a tenth under the report's, and moves by 4% with the seed.
    """
    model = opened("king-prawn")
    ours = reference_record(model, build_scenario(model))["intervals"]
    for key, ends in {
        "msy": (2454, 3612),
        "effort_msy": (27_035, 50_754),
        "mey": (641, 1854),
        "effort_mey": (3577, 11_158),
        "mey_variable": (2176, 2828),
        "effort_mey_variable": (15_552, 24_049),
    }.items():
        for side, own, published in zip(("low", "high"), ours[key], ends, strict=True):
            label = f"{key}, {side}"
            yield Figure(label, own, published, share=0.1 if label == "msy, high" else None)


def king_prawn_trends() -> Iterator[Figure]:
    """Eastern king prawn: costs and fishing power rising 3% a year

    Table 22-9b, after ten years of both. As Table 17-11 says, fixed costs do not rise.
    """
    model, rising = opened("king-prawn"), {"creep_percent": 3, "cost_growth_percent": 3}
    usual, twice = (
        reference_record(model, build_scenario(model, settings=rising | levers), trend=True)
        for levers in ({}, {"days_per_boat_percent": 100})
    )
    doubled = ", twice the days per boat"
    for key, case, published, low, high in (
        ("msy", "", 3100, 2454, 3612),
        ("effort_msy", "", 28_300, 20_110, 37_663),
        ("mey", "", 1453, 905, 1949),
        ("effort_mey", "", 6667, 3970, 9531),
        ("mey", doubled, 1962, 1564, 2324),
        ("effort_mey", doubled, 9972, 7501, 12_565),
        ("mey_variable", "", 2470, 2121, 2806),
        ("effort_mey_variable", "", 14_307, 10_977, 17_676),
    ):
        yield Figure(key + case, (twice if case else usual)[key], published, interval=(low, high))
    ratio = usual["effort_msy"] / model.reference_points(build_scenario(model)).msy.effort
    yield Figure("effort_msy, over that of Table 22-9a", ratio, 0.74, share=0.05)


def king_prawn_best_months() -> Iterator[Figure]:
    """Eastern king prawn: the best months to fish

    Section 17.4.2, which rests on an earlier calibration. The report also holds fishing mortality
    within the range of four patterns that it only draws, and finds that MSY's effort falls. Trynet
    lets it go free, and finds that it rises, since winter's catchability is low.
    """
    model = opened("king-prawn")
    best = best_months(model, build_scenario(model))
    usual, found = best["msy"]
    by_month = dict(
        zip(model.fishery.season.months, model.pattern(found.scenario).sum(1), strict=True)
    )
    busiest = MONTHS.index(max(by_month, key=by_month.get)) + 1
    yield Figure("The busiest month for MSY (6 is June)", busiest, 6, within=0.5)
    yield Figure(
        "Share of effort, March to September",
        sum(map(by_month.get, MONTHS[2:9])),
        0.84,
        within=0.03,
    )
    yield Figure("MSY, over that of the usual months", found.catch / usual.catch)
    yield Figure("Its effort, over that of the usual months", found.effort / usual.effort, 0.77)
    yield Figure(
        "Profit at MEY, over that of the usual months",
        best["mey"][1].profit / best["mey"][0].profit,
    )


def king_prawn_procedures() -> Iterator[Figure]:
    """Eastern king prawn: the nine procedures

    Table 22-7, as means over ten years and 1,000 futures. Published values are the round figures
    of section 22.3.2. For procedures 1 to 4, the recomputed catches run from 2,860 to 2,905 t, and
    the middle of that is shown. The recomputed figures use point estimates, and Trynet draws every
    estimate. Trynet also passes a closed region's effort on through a second closed region, as
    section 17.9.2 does. The report gives procedure 5 from 35 to 50% more eggs than procedure 1.
    Trynet gives it more, since its stock starts lower.
    """
    model = opened("king-prawn")
    table = {
        **dict.fromkeys((1, 2, 3, 4), ((3000, 2882), (None, 27_000))),
        5: ((1300, 1227), (8000, None)),
        6: ((3000, 2606), (None, 24_000)),
        7: ((1300, 1177), (8000, 7470)),
        8: ((1600, 1382), (13_000, 11_600)),
        9: ((1100, 789), (6000, 4600)),
    }
    for number, (catch, effort) in table.items():
        harvest = runs.outcome(model, build_scenario(model, f"procedure-{number}")).harvest
        yield Figure(f"{number}: catch", harvest.catch.sum(axis=2).mean(), *catch, share=0.1)
        yield Figure(f"{number}: effort", harvest.effort.sum(axis=2).mean(), *effort, share=0.1)
    cut, usual = (runs.scores(model, build_scenario(model, f"procedure-{n}")) for n in (5, 1))
    yield Figure("5: eggs in the tenth year, over those of 1", cut["eggs"] / usual["eggs"], 1.5)


def king_prawn_values() -> Iterator[Figure]:
    """Eastern king prawn: the order of the procedures by net present value, $M

    The report counts boats as days fished over days per boat, and puts these five in this order.
    Trynet's is the middle future's over 100 years, with each future's own costs. The tolerance is
    Trynet's own, and is under half of each gap but the last. It allows for the seed, which moves a
    value by up to 7, and for procedure 6, which is about 15 too high on every seed.
    """
    model = opened("king-prawn")
    for number, npv in {1: -313, 6: -231, 8: -61, 7: 15, 9: 31}.items():
        ours = runs.scores(model, build_scenario(model, f"procedure-{number}"))["npv"] / 1e6
        yield Figure(f"Procedure {number}", ours, recomputed=npv, within=35)


def king_prawn_closures() -> Iterator[Figure]:
    """Eastern king prawn: the chance of being closed in July

    The report gives figures only for procedure 7: near 0.2 for regions 1 and 4, and under 0.05 for
    regions 5 and 6. The reconstruction closes the inshore regions more often than that. The
    tolerance is Trynet's own, set to catch a change: drawn estimates widen the spread of rates.
    """
    model = opened("king-prawn")
    table = {
        6: (0.91, 0.93, 0.81, 0.90, 0.60, 0.45),
        7: (0.58, 0.71, 0.34, 0.46, 0.03, 0.01),
        8: (0.99, 0.99, 0.98, 1.0, 0.99, 0.98),
        9: (0.95, 0.97, 0.90, 0.94, 0.70, 0.54),
    }
    for number, chances in table.items():
        run = records.run_record(model, build_scenario(model, f"procedure-{number}"))
        for (region, months), chance in zip(run["p_closed_by_month"].items(), chances, strict=True):
            published = 0.2 if number == 7 and region in "14" else None
            label = f"Procedure {number}, region {region}"
            yield Figure(label, months["jul"], published, chance, within=0.12)


SECTIONS = (
    king_prawn_reference_points,
    king_prawn_intervals,
    king_prawn_trends,
    king_prawn_best_months,
    king_prawn_procedures,
    king_prawn_values,
    king_prawn_closures,
)
