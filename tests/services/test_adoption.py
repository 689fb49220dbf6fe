"""The yearly turn: adopt a strategy, add a year, and read the advice."""

import pytest

from models import InputError, build_scenario
from models.evaluation.options import Option
from services.reading import File, ReadOptions, gather
from services.results import adoption
from services.sources.drafts import Draft
from services.storage import fisheries
from tests import reports
from tests.simulated import simulated_csv, simulated_rows


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))


def adopted(**levers):
    table = gather([File("bay.csv", simulated_csv())], ReadOptions())
    saved = Draft(table, {"name": "Bay", "units.catch": "t", "units.effort": "days"}).save()
    scenario = build_scenario(fisheries.open_fishery(saved), settings={"futures": 200, **levers})
    return adoption.adopt(saved, Option("Ours", "status-quo", scenario))


def add_year(saved, year, catch, rate):
    draft = Draft.of_saved(saved)
    draft.table.rows.append([str(year), str(catch), str(1000 * catch / rate)])
    draft.save()


def test_a_rule_keeps_its_settings_and_moves_from_the_limit_that_it_set(trynet, tmp_path):
    saved = adopted(rule="tier-4", max_change_percent=5, closures="all:may@2010,all:jun@2010-2012")
    first = trynet.json("advise", saved)
    assert (first["year"], first["limit"]) == (2010, pytest.approx(1.05 * simulated_rows()[-1][1]))
    add_year(saved, 2010, 50, 62)
    second = trynet.json("advise", saved, "--out", tmp_path / "advice.pdf")
    assert second["settings"] == first["settings"] and second["exceptional"] == []
    assert (second["year"], second["limit"]) == (2011, pytest.approx(1.05 * first["limit"]))
    rates = [1000 * catch / days for _, catch, days in simulated_rows()[-3:]]
    assert second["steps"][0]["value"] == pytest.approx((sum(rates) + 62) / 4)
    assert second["levers"]["closures"] == "all:jun@2011-2012"
    (page,) = reports.pdf_pages((tmp_path / "advice.pdf").read_bytes())
    assert f"limit for 2011 is {second['limit']:.4g} t" in page and "is within the" in page
    assert f"effort cap of {simulated_rows()[-1][2]:,} days stands too" in page


def test_a_poor_year_and_an_overrun_are_exceptional_and_a_review_can_wait(trynet):
    saved = adopted(rule="hockey-stick", review_every_years=2)
    limit = trynet.json("advise", saved)["limit"]
    add_year(saved, 2010, round(1.5 * limit), 25)
    advice = trynet.json("advise", saved)
    assert [each["check"] for each in advice["checks"] if each["verdict"] == "failure"][-2:] == [
        "range",
        "catch",
    ]
    assert advice["limit"] == limit != advice["before_change_limit"]
    assert "No review is due" in trynet("advise", saved)[1]


def test_a_case_study_is_copied_and_a_fixed_cap_cannot_be_adopted(tiger):
    option = Option(
        "", "status-quo", build_scenario(tiger, settings={"rule": "chr", "futures": 20})
    )
    copy = fisheries.open_fishery(adoption.adopt("tiger-prawn", option)).fishery
    assert copy.saved and copy.adopted.year == 2000 and not tiger.fishery.adopted
    with pytest.raises(InputError, match="Only a harvest rule"):
        adoption.adopt("tiger-prawn", Option("", "status-quo", build_scenario(tiger)))


def test_evaluate_gives_every_option_in_every_operating_model(trynet):
    given = ("tiger-prawn", "--preset=status-quo", "--set=rule=hockey-stick", "--set=futures=100")
    result = trynet.json("evaluate", *given, "--weights=shock:0,creep:2")
    assert result["passes"] == {"status-quo": False, "status-quo-changed": True}
    assert result["operating_models"]["creep"]["weight"] == 2
    run = trynet.json("run", *given)["statistics"]
    own = result["results"]["status-quo-changed"]
    assert own.keys() == result["operating_models"].keys()
    assert {name: own["as-fitted"][name] for name in run} == pytest.approx(run)
    assert "FAILS" in trynet("evaluate", *given)[1]
    assert trynet("advise", "tiger-prawn")[0] == 2
