"""The sentence that a page or a paper opens with carries what a reader would be misled without."""

from dataclasses import replace
from types import SimpleNamespace

from components.data.later_steps import _own_aim
from components.explore.fleet_charts import discards_note
from components.words import catch_options, comparison_words, sentences
from components.words.option import catch_figure
from models import build_scenario
from models.analyses.spr.checks import is_decisive
from models.evaluation.options import options_named, options_to_report, ready_made
from services.results import runs
from services.results.advice_rounds import advice_round
from services.storage import fisheries
from tests.reports import pdf_pages
from tests.tutorials import DOCS

FEW = {"futures": 40}


def test_a_leader_that_risks_the_stock_is_set_beside_the_safest(tiger):
    comparison = runs.compare(tiger, options_named(tiger, ["status-quo", "rebuild"], FEW))

    def headline(*risks):
        entries = [
            replace(each, scores=replace(each.scores, futures=each.scores.futures | scores))
            for each, risk, value in zip(comparison.entries, risks, (2e6, 1e6), strict=True)
            for ones in [1 + 0 * each.scores.futures["risk"]]
            for scores in [{"risk": risk * ones, "npv": value * ones}]
        ]
        return comparison_words.headline(replace(comparison, entries=tuple(entries)))

    second = comparison_words.titles(comparison)[1]
    assert headline(0.78, 0.57).endswith(f"“{second}” is the safest, with a risk of 57%.")
    for risks in ((0.57, 0.78), (0.08, 0), (0.78, 0.77)):
        assert "safest" not in headline(*risks)


def test_what_fmsy_would_mean_comes_with_its_size_limit_and_its_risk():
    model = fisheries.open_fishery("reef")
    this = advice_round(model, build_scenario(model, settings={"min_size": 36, **FEW}), ())

    def headline(risk):
        rows = [replace(row, p_below_limit=risk) for row in this.options.rows]
        return catch_options.headline(replace(this, options=replace(this.options, rows=rows)))

    assert "; with a minimum size of 36 cm, Fmsy would mean an effort limit" in headline(0.5)
    assert headline(0.5).endswith("The risk that the stock is under the limit in 2027 is then 50%.")
    assert "risk" not in headline(0.05)


def test_lengths_that_allow_any_state_are_not_called_reliable():
    model = fisheries.open_fishery("reef")
    status = model.status(build_scenario(model))
    wide, narrow = (replace(status, findings=(is_decisive(0.07, high),)) for high in (0.9, 0.33))
    assert sentences.verdict(wide) == "The lengths cannot tell whether the stock is overfished"
    assert sentences.verdict(narrow) == "The fit is reliable"
    assert narrow.is_borne_out and not wide.is_borne_out


def test_a_decision_set_for_a_report_is_one_more_option():
    model = fisheries.open_fishery("reef")
    usual = options_to_report(model, [], FEW)
    *kept, added = options_to_report(model, [], {"min_size": "36", **FEW})
    assert kept == usual and added.scenario == usual[0].scenario.model_copy(update={"min_size": 36})
    named = options_to_report(model, ["status-quo", "size-limit"], {"min_size": "36"})
    assert [each.scenario.min_size for each in named] == [None, 36]


def test_ready_made_options_share_a_catch_until_the_advice():
    model = fisheries.open_fishery("groundfish")
    scenario = build_scenario(model, settings={"data_lag_years": 2, "interim_catch": 1500})
    options = ready_made(model, "status-quo", scenario)
    assert [each.preset for each in options] == list(model.fishery.presets)
    assert {(e.scenario.data_lag_years, e.scenario.interim_catch) for e in options} == {(2, 1500)}


def test_the_example_sheet_has_one_figure_for_last_years_f(trynet, tmp_path):
    """Its Fs at ages 3 to 6 are 0.378, 0.42, 0.42 and 0.42, whose mean is 0.4095."""
    example, out = DOCS.parent / "data/examples/simulated-at-age.csv", tmp_path / "advice.pdf"
    given = ("--ages", "3-6", "--reference", "fmsy=0.3", "--set", "futures=20", "--out", out)
    _, printed, _ = trynet("options", "--accepted", example, *given)
    assert printed.endswith(f"Wrote {out}.\n")
    sheet = " ".join(pdf_pages(out.read_bytes())[0].split())
    assert "F in 2025 was 0.41," in sheet and "0.410" in sheet and "0.409" not in sheet


def test_the_form_gives_blim_to_the_tonne():
    own = SimpleNamespace(unfished=200_000, in_amounts=True)
    assert _own_aim(own, 15.414, "t") == "30,828 t"


def test_explore_has_one_figure_for_the_average_landings():
    model = fisheries.open_fishery("reef")
    appraisal = runs.appraise(model, build_scenario(model, "size-limit", FEW), False)
    on_tile = catch_figure(appraisal.performance.mean_landings.median, model.fishery)
    assert discards_note(appraisal).startswith(f"About {on_tile} t a year is landed.")
