"""Rules that read the catch's lengths."""

import numpy as np
import pytest

from models import model_for
from models.errors import InputError
from models.evaluation.advice import advise
from models.length_samples import TABLE, LengthSamples
from models.management.measuring import sampled
from models.management.rules import RULES
from models.management.rules.rule import Limit
from models.presets import build_scenario
from services.storage import fisheries


@pytest.fixture(scope="module")
def reef():
    return fisheries.open_fishery("reef")


def with_lengths(model, samples):
    return model_for(model.fishery.changed(tables={**model.fishery.tables, TABLE: samples.table()}))


def advised(model, **levers):
    return advise(model, build_scenario(model, settings=levers))


def run(model, **levers):
    return model.simulate(build_scenario(model, settings={"futures": 40, **levers}), False)


def seen_by_a_rule(model, **levers):
    """The readings, by year."""
    readings = []
    run(model.with_rule(lambda s: readings.append(s.lengths()) or Limit(share=1)), **levers)
    return readings


def test_the_spr_rule_by_hand(reef):
    spr = reef.assessment.evidence(1).by_length.today.spr
    advice = advised(reef, rule="spr", spr_target=200 * spr, last_limit=1000)
    assert (advice.kind, advice.indicator) == ("effort", pytest.approx(100 * spr))
    assert advice.limit == pytest.approx(1000 * (1 - 0.3 / 8 - 0.05 / 2))
    assert np.interp(200 * spr, *advice.line) == pytest.approx(1000, 1e-3)
    assert not advice.exceptional


def test_rfbs_length_ratio_by_hand_and_old_lengths_are_exceptional(reef):
    edges, counts = np.arange(20.0, 71, 10), np.array([[100.0, 300, 400, 200, 100]])
    advice = advised(with_lengths(reef, LengthSamples(np.array([2023]), edges, counts)), rule="rfb")
    steps = {each.label: each.value for each in advice.steps}
    assert steps["Length ratio, f"] == pytest.approx(46 / (0.75 * 30 + 0.25 * 62))
    assert steps["Multiplier, m"] == 0.95
    assert "There are no lengths for 2025. The newest are of 2023." in advice.exceptional


@pytest.mark.parametrize(
    "levers", [{"rule": "spr"}, {"rule": "rfb"}, {"rule": "rfb", "rfb_length_ratio": 0.9}]
)
@pytest.mark.parametrize("lag", [0, 1, 3])
def test_the_advice_is_every_futures_first_limit_and_later_ones_differ(reef, levers, lag):
    advice = advised(reef, data_lag_years=lag, **levers)
    limits = run(reef, data_lag_years=lag, years=8, **levers).watched[advice.kind]
    assert limits[:, max(lag - 1, 0)] == pytest.approx(advice.limit)
    assert limits[:, -1].std() > 0


def test_the_spr_rule_brings_the_stock_to_its_target(reef):
    outcome = run(
        reef, rule="spr", spr_target=32, spr_gain=0.3, years=40, uncertainty="none", futures=1
    )
    first, last = outcome.counted["spr"][0, [0, -1]]
    assert first < 0.25 and last == pytest.approx(0.32, abs=0.025)


@pytest.mark.parametrize("name", RULES["spr"].levers)
def test_the_spr_rules_levers_can_go_to_their_ends(reef, name):
    for end in reef.scenario_type.levers()[name].limits:
        limits = run(reef, rule="spr", futures=3, years=6, **{name: end}).watched["effort"]
        assert np.isfinite(limits).all() and limits.min() > 0


def test_later_samples_go_on_from_the_real_one_and_follow_the_population(reef):
    real, first, *_ = seen_by_a_rule(reef, years=3)
    assert np.median(first.spr) == pytest.approx(real.spr.item(), abs=0.05)
    assert np.median(first.length_ratio) == pytest.approx(real.length_ratio.item(), abs=0.04)
    last = seen_by_a_rule(reef, years=3, min_size=45)[-1]
    assert last.first_caught == pytest.approx(45, abs=2.5)


def test_a_smaller_sample_misleads_more(reef):
    def scatter(share):
        real = reef.fishery.lengths
        model = with_lengths(
            reef, LengthSamples(real.years[-1:], real.edges, share * real.counts[-1:])
        )
        noisy, exact = (
            seen_by_a_rule(model, years=2, assessment=a)[1] for a in ("noisy", "perfect")
        )
        return (noisy.mean_length - exact.mean_length).std()

    assert scatter(0.05) > 1.5 * scatter(5)


def test_with_no_catch_the_last_reading_stands(reef):
    alone = model_for(
        reef.fishery.changed(
            sectors=(),
            levers={},
            presets={"status-quo": {"label": "Today"}},
            opening_preset="status-quo",
            tables={TABLE: reef.fishery.tables[TABLE]},
        )
    )
    real, *_, last = seen_by_a_rule(alone, years=3, effort_cap=0)
    assert last.spr == pytest.approx(real.spr.item())


def test_samples_are_multinomial_and_meet_the_same_luck():
    scores, fish = np.random.default_rng(1).standard_normal(4000), 200
    shorter = np.repeat([[0.0], [0.1], [0.6], [1.0]], len(scores), axis=1)
    shares = np.diff(sampled(shorter, fish, 1, scores), axis=0)
    assert shares.sum(axis=0) == pytest.approx(1)
    assert shares.mean(axis=1) == pytest.approx([0.1, 0.5, 0.4], abs=0.01)
    assert fish * shares.var(axis=1) == pytest.approx([0.09, 0.25, 0.24], 0.35)
    moved = sampled(0.9 * shorter[:, :50], fish, 1, scores[:50])
    assert (moved <= sampled(shorter, fish, 1, scores)[:, :50]).all()


def test_a_fishery_without_lengths_is_told_so():
    tiger = fisheries.open_fishery("tiger-prawn")
    assert "spr_target" not in tiger.levers
    with pytest.raises(
        InputError, match="rule: spr cannot be used, as this fishery has no measured"
    ):
        build_scenario(tiger, settings={"rule": "spr"})
