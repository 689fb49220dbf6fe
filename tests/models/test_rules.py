"""Each harvest control rule, against its source's worked examples."""

import numpy as np
import pytest

from models import History, InputError, build_scenario
from models.evaluation.advice import advise
from models.evaluation.statistics import statistics_of, variation
from models.management.curves import ProductionCurve
from models.management.rules import RULES, on_index, on_stock
from models.management.rules.rule import Seen
from tests.models.certain import accepted

ONE = np.ones(1)
PLAICE = [1.3323659, 1.1327596, 0.8407277, 0.5996326, 1.0284297]  # ICES 7e, 2017 to 2021


def seen(level=0.5, index=(1,), last=1000, error=0.0):
    """A Schaefer stock, with r 0.4 and K 10,000."""
    series = np.pad(np.array(index, float), (10 - len(index), 0), "edge")[:, None]
    curve = ProductionCurve(0.4 * ONE, 10_000 * ONE, ONE)
    return Seen(series, 0 * series, level * ONE, error, curve, 1.0, last * ONE, lambda: ONE)


def advice_on(index, catch=100.0, **levers):
    """Through the whole procedure, from a history whose catch rate is this index."""
    index = np.pad(np.array(index, float), (10 - len(index), 0), "edge")
    history = History(range(2012, 2022), [catch] * 10, catch / index)
    draws = {"r": (0.4,), "K": (20 * catch,), "p": (1.0,), "biomass": (10 * catch,)}
    model = accepted(history=history, tables={"draws": draws}, units={}, costs=None)
    return advise(model, build_scenario(model, settings=levers))


@pytest.mark.parametrize(("level", "rate"), [(0.6, 0.208), (0.35, 0.208), (0.275, 0.104), (0.2, 0)])
def test_the_australian_hockey_stick(level, rate):
    catch = on_stock.hockey_stick(seen(level), 20, 35, 48).catch
    assert catch / (10_000 * level) == pytest.approx(rate)


def test_forty_ten_gives_stock_synthesis_its_published_buffer():
    catch = on_stock.forty_ten(seen(0.179416), 10, 40, 0.75).catch
    assert catch / (0.2 * 1794.16) == pytest.approx(0.442666, abs=5e-5)


@pytest.mark.parametrize(("ratio", "share"), [(0.4, 0.8), (0.3, 0.6), (0.29, 0), (0.9, 1)])
def test_the_ices_rule_has_a_cliff_at_blim(ratio, share):
    catch = on_stock.ices_msy(seen(ratio / 2), 0.3, 0.5, 35).catch
    assert catch / (0.2 * 5000 * ratio) == pytest.approx(share)


def test_the_ices_rule_advises_the_35th_percentile():
    assert on_stock.ices_msy(seen(0.5, error=0.2), 0.3, 0.5, 35).catch == pytest.approx(925.8, 1e-4)


def test_tier_4_and_its_limit_on_change():
    levers = {"tier4_catch": 1000, "tier4_target": 1.2, "tier4_limit": 0.5, "last_limit": 1200}
    advice = advice_on([2, 1.0, 0.9, 0.8, 0.7], rule="tier-4", **levers)
    assert (advice.before_change_limit, advice.limit) == pytest.approx((500, 600))


@pytest.mark.parametrize(
    ("levers", "published"),
    [
        ({"rule": "rfb", "rfb_trigger": 0.3924721, "rfb_length_ratio": 319.1974 / 344.25}, 1134),
        ({"rule": "rfb", "rfb_trigger": 0.3924721}, 643),
        ({"rule": "chr", "chr_trigger": 0.3924721, "chr_rate": 2212.27}, 1138),
    ],
)
def test_the_ices_advice_for_plaice(levers, published):
    advice = advice_on(PLAICE, last_limit=1742, **levers)
    assert (round(advice.before_change_limit), advice.limit) == (published, pytest.approx(1219.4))
    assert any("rb rule" in each.label for each in advice.steps) == (published == 643)


def test_the_ices_limit_on_change_is_off_under_the_trigger():
    levers = {"chr_rate": 1395.323, "chr_trigger": 0.716437 / 0.690709, "chr_multiplier": 1}
    assert round(advice_on([0.716437], rule="chr", last_limit=1056.5, **levers).limit) == 690


@pytest.mark.parametrize(
    ("index", "form", "catch"),
    [
        (0.15, "step", 100),
        (0.4, "step", 200),
        (0.5, "step", 200),
        (0.55, "step", 220),
        (0.65, "step", 242),
        (0.6, "slope", 300),
    ],
)
def test_the_rock_lobster_plateau(index, form, catch):
    limit = on_index.plateau(seen(index=[index]), 0, 0.3, 0.5, 200, 0.1, 10, form)
    assert limit.catch == pytest.approx(catch)


def test_the_plateau_makes_no_change_under_five_per_cent():
    levers = {"plateau_closed": 0, "plateau_start": 0.3, "plateau_end": 0.5, "plateau_catch": 200}
    limits = [advice_on([0.4], rule="plateau", last_limit=x, **levers).limit for x in (192, 190)]
    assert limits == [192, 200]


@pytest.mark.parametrize(("mean", "catch"), [(1.15, 750), (0.4, 125)])
def test_dlmtools_itarget1(mean, catch):
    assert on_index.index_target(seen(index=[mean]), 1000, 1, 1.5).catch == pytest.approx(catch)


def test_dlmtools_islope1_starts_a_fifth_under_recent_catches():
    advice = advice_on(1.1 ** np.arange(5), catch=1250, rule="index-slope")
    assert (advice.last_limit, advice.limit) == pytest.approx((1000, 1038.12), abs=0.005)


def test_yearly_variation_in_catch():
    assert variation(np.array([100.0, 120, 90])) == pytest.approx(50 / 210)


def test_a_table_reads_the_stock_or_the_catch_rate():
    by_stock = advice_on([2], rule="table", rule_table="20:0,80:90", effort_cap=40)
    by_rate = advice_on([2], rule="table", rule_table="1:20,5:100", rule_reads="catch-rate")
    # The stock was at 50%, and has since grown by 10% of unfished and lost 5%.
    assert by_stock.kind == "effort" and (by_stock.limit, by_rate.limit) == pytest.approx((21, 20))


@pytest.mark.parametrize("rule", [name for name in RULES if not RULES[name].needs])
def test_every_lever_of_a_rule_can_go_to_its_ends(rule):
    model = accepted()
    shared = ("max_change_percent", "min_change_percent", "last_limit", "review_every_years")
    for name in (*RULES[rule].levers, *shared, "data_lag_years", "hyperstability"):
        for end in model.scenario_type.levers()[name].limits or ():
            try:
                scenario = build_scenario(model, settings={"rule": rule, name: end, "futures": 3})
            except InputError as refusal:
                assert name in str(refusal)
                continue
            figures = statistics_of(model, scenario, model.simulate(scenario, False)).figures
            advice = advise(model, scenario)
            assert np.isfinite([*figures.values(), *advice.line.ravel()]).all(), (name, end)
            assert advice.limit >= 0


@pytest.mark.parametrize(
    ("levers", "words"),
    [
        ({"rule": "table", "rule_table": "40:100,20:0"}, "20 is out of order"),
        ({"rule": "table", "rule_table": "20:0,40:150"}, "'40:150' is not a point"),
        ({"rule": "table", "rule_table": "20:0"}, "from 2 to 12 points"),
        ({"rule_table": "20:0,40:100"}, "Set rule=table"),
        ({"rule": "hockey-stick", "hockey_low": 50}, "must be under hockey_high"),
        ({"rule": "tier-4", "rule_reads": "stock"}, "reads only the catch rate"),
        ({"rule": "40-10", "assessment": "refit", "data_lag_years": 0}, "data_lag_years"),
    ],
)
def test_a_rule_that_cannot_be_is_refused(levers, words):
    with pytest.raises(InputError, match=words):
        build_scenario(accepted(), settings=levers)


def test_a_missing_index_is_exceptional_only_for_a_fishery_or_rule_that_uses_one():
    model = accepted(history=History(range(2021, 2027), [125.0] * 6), costs=None)
    raised = [
        advise(model, build_scenario(model, settings={"rule": rule})).exceptional
        for rule in ("40-10", "tier-4")
    ]
    assert raised[0] == [] and "no index for 2026" in raised[1][0]
