"""The length-and-region model against Courtney et al. (2014)."""

from collections.abc import Iterator

from models import build_scenario
from services import records, runs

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
        records.reference_record(model, build_scenario(model, settings=levers))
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
        ours, span = (twice if case else usual)[key], f"({low:,}–{high:,})"
        yield Figure(key + case, ours, published, recomputed, share=0.07, published_range=span)
    for key, case, published in (
        ("break_even_catch_rate_variable", "", 83),
        ("break_even_catch_rate", "", 154),
        ("break_even_catch_rate", doubled, 118),
    ):
        yield Figure(key + case, (twice if case else usual)[key], published, share=0.06)


def king_prawn_procedures() -> Iterator[Figure]:
    """Eastern king prawn: the nine procedures

    Table 22-7, as means over ten years and 1,000 futures. Published values are the round figures
    of section 22.3.2. For procedures 1 to 4, the recomputed catches run from 2,860 to 2,905 t, and
    the middle of that is shown. The recomputed figures use point estimates, and Trynet draws every
    estimate. Trynet also passes a closed region's effort on through a second closed region, as
    section 17.9.2 does.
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


def king_prawn_values() -> Iterator[Figure]:
    """Eastern king prawn: the order of the procedures by net present value, $M

    The report counts boats as days fished over days per boat, and puts these five in this order.
    Trynet's is the middle future's over 100 years, with each future's own costs. The tolerance is
    Trynet's own, and is under half of each gap but the last.
    """
    model = opened("king-prawn")
    for number, npv in {1: -313, 6: -231, 8: -61, 7: 15, 9: 31}.items():
        ours = runs.scores(model, build_scenario(model, f"procedure-{number}"))["npv"] / 1e6
        yield Figure(f"Procedure {number}", ours, recomputed=npv, within=15)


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
    king_prawn_procedures,
    king_prawn_values,
    king_prawn_closures,
)
