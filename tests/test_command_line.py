import json
import os
import shutil
import socket
import subprocess
import sys

import pytest

from services.storage.fisheries import BUNDLED
from tests.simulated import simulated_csv
from validation.annual import TEXTBOOK_TABLE
from validation.figure import ROOT

FIT_KEYS = {"r", "K", "B0", "p", "msy", "depletion", "creep_percent", "log_likelihood"}
FIT_KEYS |= {"reliable", "warnings", "intervals"}


def test_the_textbook_question_from_a_plain_table_and_without_dash():
    options = "--shape fox --start estimated --creep proportional --set effort_cap=13000"
    options += " --set creep_percent=2 --set process_error=0 --json"
    command = [sys.executable, "-X", "importtime", ROOT / "cli.py", "run", TEXTBOOK_TABLE]
    done = subprocess.run([*command, *options.split()], capture_output=True, text=True, check=True)
    run = json.loads(done.stdout)
    # Four binomial standard errors.
    assert run["p_above_last_year"][run["years"].index(2002)] == pytest.approx(0.52, abs=0.064)
    assert (run["profit"], run["npv"], run["units"]["catch_rate"]) == (None, None, "kg a day")
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert "dash" not in imported


def test_fit_reports_the_second_optimum_with_the_same_keys(trynet):
    fit = trynet.json("fit", "tiger-prawn")
    (second,) = fit["other_optima"]
    assert set(fit) >= FIT_KEYS <= set(second)
    assert fit["reliable"]
    assert "Another story" in fit["warnings"][0]
    assert fit["intervals"]["msy"][0] < fit["msy"] < fit["intervals"]["msy"][1]


def test_no_draws_gives_no_intervals_and_says_so(trynet):
    fit = trynet.json("fit", "tiger-prawn", "--draws", 0, "--creep", 5)
    assert (fit["intervals"], fit["creep_percent"]) == ({}, 5)
    assert any("No bootstrap" in warning for warning in fit["warnings"])


def test_run_gives_each_figure_by_year(trynet):
    run = trynet.json("run", "tiger-prawn", "--preset", "cut-and-trigger", "--set", "years=3")
    assert run["years"] == [2000, 2001, 2002]
    for key in ("biomass", "depletion", "catch", "effort", "catch_rate", "profit"):
        low, median, high = (run[key][edge] for edge in ("low", "median", "high"))
        assert len(median) == 3
        assert low[0] < median[0] <= high[0]
    assert run["npv"]["low"] < run["npv"]["median"] < run["npv"]["high"]
    by_month = run["p_closed_by_month"]["all"]
    assert by_month["aug"] == 0 < by_month["sep"] < by_month["oct"] < by_month["nov"]
    assert by_month["nov"] == pytest.approx(sum(run["p_closure"]) / 3)


def test_without_costs_the_money_keys_are_null(trynet):
    points = trynet.json("reference", "yellowfin")
    assert points["msy"] == pytest.approx(123_720, rel=0.001)
    assert not points["reliable"]
    money = [key for key in points if "mey" in key or "break_even" in key]
    assert {"mey", "effort_mey_variable", "break_even_catch_rate"} <= set(money)
    assert {points[key] for key in money} == {None}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["fit", "tiger-prawn"], "21.6964"),
        (["run", "tiger-prawn"], "Net present value"),
        (["run", "yellowfin"], "NOT RELIABLE"),
        (["reference", "tiger-prawn"], "7,030"),
        (["reference", "yellowfin"], "need prices and costs"),
        (
            ["reference", "tiger-prawn", "--set=price_percent=-90", "--set=crew_share_percent=90"],
            "never",
        ),
    ],
)
def test_each_command_prints_a_table(trynet, arguments, expected):
    code, printed, _ = trynet(*arguments)
    assert code == 0
    assert expected in printed


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["fit", "no-such-thing"], "tiger-prawn"),
        (["fit", "tiger-prawn", "--shape", "round"], "schaefer"),
        (["fit", "tiger-prawn", "--creep", "fast"], "proportional"),
        (["fit", "tiger-prawn", "--draws", 10_001], "10,000"),
        (["fit", "tiger-prawn", "--index", "none"], "standardised_cpue"),
        (["run", "tiger-prawn", "--preset", "none"], "status-quo"),
        (["run", "tiger-prawn", "--set", "effort_cap"], "effort_cap=VALUE"),
        (["run", "tiger-prawn", "--set", "years=0", "--json"], "years"),
        (["reference", "tiger-prawn", "--set", "fuel=1"], "fuel_percent"),
        (["fit", BUNDLED], "fishery.toml"),
    ],
)
def test_bad_input_exits_2_with_the_remedy(trynet, arguments, expected):
    assert expected in trynet.refusal(*arguments)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("fuel_per_day", "fule_per_day", "costs.fule_per_day"),
        ("price = 25", "price = -25", "costs.price"),
        ("price = 25", "price = ", "line"),
        ("format = 1", "format = 99", "format"),
        ('kind = "annual"', 'kind = "yearly"', "annual"),
        ('file = "annual', 'file = "../annual', "same folder"),
        ("[presets.status-quo]", "[presets.today]", "status-quo"),
        ("effort_cap = 12_675", "effort = 12_675", "effort_cap"),
    ],
)
def test_a_mistake_in_a_fisherys_folder_is_named(trynet, tmp_path, old, new, expected):
    settings = shutil.copytree(BUNDLED / "tiger-prawn", tmp_path / "mine") / "fishery.toml"
    settings.write_text(settings.read_text().replace(old, new))
    assert expected in trynet.refusal("run", settings.parent)


def test_a_port_in_use_is_named(trynet):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in trynet.refusal("--port", taken.getsockname()[1], "--no-browser")


def test_read_lists_a_year_that_has_an_index_but_no_catch_yet(trynet, tmp_path):
    (tmp_path / "a.csv").write_text("stock,year,catch\nCod,1990,5\nCod,1991,6\nLing,1990,1\n")
    (tmp_path / "b.csv").write_text("year,cpue\n1992,2\n1990,0\n")
    files = sorted(tmp_path.iterdir())
    assert "--stock" in trynet.refusal("read", *files)
    found = trynet.json("read", *files, "--stock", "cod")
    assert (found["years"], found["catch"], found["effort"]) == (
        [1990, 1991, 1992],
        [5, 6, None],
        None,
    )
    assert found["indices"] == {"cpue": [None, None, 2]}
    assert any("0 in 'cpue'" in note for note in found["notes"])
    assert "1991" in trynet("read", *files, "--stock", "cod")[1]


def test_the_fits_options_reach_the_model(trynet):
    quick = ("--draws", 0, "--retrospective", 0)
    for options, log_likelihood in (
        (("tiger-prawn", "--q-break", 1987), 23.858),
        (("tiger-prawn", "--fishing-power", "fishing_power"), 6.142),
        ((BUNDLED / "tiger-prawn" / "annual-1970-1999.csv", "--shape", "fox"), 18.889),
    ):
        fit = trynet.json("fit", *options, *quick)
        assert fit["log_likelihood"] == pytest.approx(log_likelihood, abs=0.01)
    assert "high resilience" in trynet("fit", "yellowfin", "--resilience", "high", *quick)[1]


def test_accepted_draws_on_the_command_line(trynet, tmp_path):
    (tmp_path / "draws.csv").write_text("r,K,p,biomass\n0.4,30000,1,9000\n")
    points = trynet.json("reference", TEXTBOOK_TABLE, "--accepted", tmp_path / "draws.csv")
    assert points["msy"] == pytest.approx(3000)


def test_each_story_is_projected_with_its_own_creep(trynet):
    table = [BUNDLED / "tiger-prawn" / "annual-1970-1999.csv", "--index", "standardised_cpue"]
    fitted = [*table, "--shape", "fox", "--start", "estimated", "--creep", "proportional"]

    def creep(*settings):
        asked = [f"--set={each}" for each in ("futures=20", *settings)]
        return trynet.json("run", *fitted, "--draws", 0, *asked)["levers"]["creep_percent"]

    assert (creep(), creep("optimum=2"), creep("optimum=2", "creep_percent=3")) == (7.8, 1.0, 3)


@pytest.mark.parametrize(
    ("units", "per_tonne", "said"),
    [
        ("", 1000, "for 1 kg, at 1,000 to 1 t of catch"),
        ('[units]\ncatch = "t"\nweight = "kg"', 1000, "for 1 kg, at 1,000 to 1 t of catch"),
        ('[units]\ncatch = "t"\nweight = "lb"', 2204.6, "for 1 lb, at 2,204.6 to 1 t"),
        ('[units]\ncatch = "t"', 1, "for 1 t."),
        ('[units]\ncatch = "t"\nweight = "box"\nweight_per_catch = 40', 40, None),
    ],
)
def test_the_weight_that_a_price_is_for_is_never_assumed_unsaid(
    trynet, tmp_path, units, per_tonne, said
):
    (tmp_path / "annual.csv").write_bytes(simulated_csv())
    (tmp_path / "fishery.toml").write_text(
        'name = "Simulated"\n[history]\nfile = "annual.csv"\n'
        f"[costs]\nyear = 2020\nprice = 3\ndays_per_boat = 100\n{units}"
    )
    run = trynet.json("run", tmp_path, "--draws=0", "--set=futures=1")
    assert run["profit"]["median"][0] / run["catch"]["median"][0] == pytest.approx(
        3 * per_tonne, 1e-4
    )
    cautions = [each for each in run["warnings"] if "weight_per_catch" in each]
    assert [said in each for each in cautions] == [True] * bool(said)


@pytest.mark.parametrize(
    ("setting", "encoding", "minus"),
    [({"PYTHONIOENCODING": "cp1252"}, "cp1252", "-$"), ({"LC_ALL": "POSIX"}, "utf-8", "−$")],
)
def test_redirected_output_in_a_legacy_code_page_is_whole(setting, encoding, minus):
    legacy = os.environ | {"PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"} | setting
    levers = ("--set", "price_percent=-80", "--set", "futures=20")
    command = [sys.executable, "cli.py", "run", "tiger-prawn", *levers]
    assert minus in subprocess.check_output(command, cwd=ROOT, env=legacy).decode(encoding)
