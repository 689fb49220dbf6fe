"""An imported assessment keeps its own figures, under their right names.

The files are invented: a Schaefer stock, with r 0.4 and K 10,000 t.
"""

from pathlib import Path

import numpy as np
import pytest

from models.populations.annual import Stocks
from services.reading import File, assessment_in
from tests import assessment_files as made
from tests.simulated import simulated_csv

FAULTS = Path(__file__).parents[1] / "faults"


@pytest.fixture
def changed(tmp_path):
    """A copy of a file, with each old text replaced by the new one after it."""

    def change(name, *texts):
        text = (FAULTS / name).read_text()
        for old, new in zip(texts[::2], texts[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return change


def imported(path):
    return assessment_in(File.at(path))


@pytest.mark.parametrize("name", ["eggs-324.sso", "eggs-per-kg.sso"])
def test_eggs_are_not_tonnes(trynet, name):
    run = trynet.json("run", "--accepted", FAULTS / name)
    assert "spawning output" in " ".join(run["notes"])
    assert run["biomass"]["median"][0] < 10_000


@pytest.mark.parametrize(
    ("parameters", "measure"),
    [
        ("10 Eggs/kg_inter_Fem 1 _\n11 Eggs/kg_slope_wt_Fem 0 _", "spawning biomass"),
        ("10 Eggs/kg_inter_Fem 1 _\n11 Eggs/kg_slope_wt_Fem 0.1 _", "spawning output"),
        ("10 Eggs/kg_inter_Fem_GP_1 0.26 _", "spawning output"),
        ("10 Eggs_scalar_Fem 1 _\n11 Eggs_exp_wt_Fem 1 _", "spawning biomass"),
        ("10 Eggs_scalar_Fem 1 _\n11 Eggs_exp_len_Fem 0 _", "spawning output"),
        ("Empirical_wt_at_age(0,1): 1\n10 Eggs_scalar_Fem 3 _", "spawning biomass"),
    ],
)
def test_eggs_are_known_by_their_formula_however_few(changed, parameters, measure):
    assert imported(changed("red-tide.sso", "Fecundity: 1", parameters)).measure == measure


def test_the_stock_level_is_over_the_virgin_stock(trynet):
    found = trynet.json("read", FAULTS / "unfished-not-virgin.sso")["assessment"]
    assert found["biomass"]["2024"] / found["unfished"] == pytest.approx(0.5911, abs=1e-4)


def test_the_next_year_opens_at_the_files_own_stock(trynet):
    run = trynet.json("run", FAULTS / "next-year-known.sso", "--set", "process_error=0")
    assert run["biomass"]["median"][0] == pytest.approx(1000, rel=0.02)


FLEETS = (
    "Fleet fleet_type timing area catch_units catch_mult survey_units survey_error Fleet_name\n"
    "1 1 -1 1 1 0 1 0 Trawl\n2 2 -1 1 1 0 1 0 RedTide"
)


@pytest.mark.parametrize(
    "fleets",
    [
        FLEETS,
        FLEETS.replace("2 2 -1", "2 4 -1"),
        "Catch_error(-1_for_bycatch_only):  0.05 -1",
        " 1 -1 1 1 0.01 1 0 # Fleet:_1_ Trawl\n 2 -1 1 1 0.01 1 0 # Fleet:_2_ RedTide",
    ],
    ids=["3.30", "predator", "3.24", "early 3.30"],
)
def test_a_red_tide_is_not_catch(trynet, changed, fleets):
    run = trynet.json("run", changed("red-tide.sso", FLEETS, fleets), "--set", "process_error=0")
    assert run["catch"]["median"][0] == pytest.approx(600 * 2511.25 / 2364.53, rel=0.01)
    assert any("not projected" in each for each in run["warnings"])


@pytest.mark.parametrize("name", ["quarters.sso", "quarters1001.sso"])
def test_quarters_are_not_years(trynet, changed, name):
    assert "3 months long" in trynet.refusal("run", FAULTS / name)
    assert "quarters" in trynet.refusal("run", changed(name, "Season_Durations: 0.25", ""))


def test_nor_are_they_in_a_data_file(trynet, changed):
    assert "quarters" in trynet.refusal("read", changed("discards.ss", "\n1\n12\n", "\n1\n3\n"))


def test_a_data_files_discards_are_said_to_be_left_out(trynet, changed):
    said = "discards are left out"
    assert said in " ".join(trynet.json("read", FAULTS / "discards.ss")["notes"])
    without = changed("discards.ss", "1 # fleets with", "0 # fleets with")
    assert said not in " ".join(trynet.json("read", without)["notes"])


def test_every_part_of_an_ices_catch_counts(changed):
    assert imported(FAULTS / "bms-and-ibc.xml").catch[2024] == 600
    assert imported(changed("bms-and-ibc.xml", "IBC>", "Unallocated_Removals>")).catch[2024] == 600


@pytest.mark.parametrize(
    ("description", "measure"),
    [
        ("Combined-sex SSB", "spawning biomass"),
        ("Female SSB", "spawning biomass"),
        ("Biomass 1+", "total biomass"),
        ("B1+", "total biomass"),
        ("Exploitable biomass", "fishable biomass"),
        ("Biomass index", None),
        ("SSB/MSYBtrigger", None),
        ("Relative SSB", None),
        ("Abundance", None),
    ],
)
def test_any_ices_stock_size_in_tonnes_is_taken(trynet, changed, description, measure):
    path = changed("bms-and-ibc.xml", ">SSB<", f">{description}<")
    if measure:
        assert imported(path).measure == measure
    else:
        assert "in tonnes" in trynet.refusal("read", path)


def test_an_ices_stock_in_thousands_of_tonnes_is_converted(changed):
    path = changed("bms-and-ibc.xml", "<StockSizeUnits>t", "<StockSizeUnits>1000 tonnes")
    assert (imported(path).biomass[2024], imported(path).catch[2024]) == (4_729_000, 600)


@pytest.mark.parametrize(
    ("metric", "unit"),
    [("(t)", "t"), ("000 t", "thousand t"), ("(kt)", "thousand t"), ("(kg)", "kg"), ("fish",) * 2],
)
def test_jabbas_unit_is_its_catch_metric(trynet, tmp_path, metric, unit):
    fit = made.jabba(**{"catch.metric": made.texts(metric)})
    (path := tmp_path / "fit.rdata").write_bytes(made.saved(fit=fit))
    assert trynet.json("read", path)["units"]["catch"] == unit


def test_growth_under_plim_falls_in_a_straight_line():
    one = np.ones(1)
    stocks = Stocks(0.4 * one, 1000 * one, one, one, one, one, impaired_below=0.25 * one)
    assert stocks.surplus(np.array([100.0, 500.0])) == pytest.approx([36 * 0.1 / 0.25, 100])


def test_jabbas_plim_reaches_the_projection(trynet, tmp_path):
    def second_year(plim):
        fit = made.jabba(Plim=made.reals([plim]))
        (path := tmp_path / "fit.rdata").write_bytes(made.saved(fit=fit))
        run = trynet.json("run", path, "--set", "process_error=0", "--set", "catch_cap=0")
        assert ("Plim" in " ".join(run["notes"])) == bool(plim)
        return run["biomass"]["median"][:2]

    for plim, share in ((0, lambda stock: 1), (0.95, lambda stock: stock / 950)):
        now, later = second_year(plim)
        assert later - now == pytest.approx(0.4 * now * (1 - now / 1000) * share(now), rel=0.05)


def test_a_shorter_table_of_effort_leaves_the_status_alone(trynet, tmp_path):
    (report := tmp_path / "stock.xml").write_bytes(made.ices())
    rows = [[year, catch, 9] for year, catch in zip(made.YEARS, made.CATCH, strict=True)]
    (table := tmp_path / "effort.csv").write_bytes(simulated_csv(rows[-8:]))
    alone, beside = (trynet.json("run", *own, "--accepted", report) for own in ([], [table]))
    assert beside["depletion"]["median"][0] == pytest.approx(alone["depletion"]["median"][0])
