"""Reports of a known stock, in both versions, are projected as that stock really goes."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trynet as api
from models import InputError, build_scenario
from services.reading import AgeOptions, File, assessment_in
from tests.simulated_reports import LAST_YEAR, known, posteriors, report

STOCKS = {
    "plain": {},
    "eggs": {"eggs": True, "f_basis": "biomass"},
    "areas and seasons": {"areas": 2, "seasons": 2, "moving": 0.1, "f_basis": "apical"},
    "bycatch": {"fourth_fleet": "bycatch", "f_basis": "numbers"},
    "a red tide": {"fourth_fleet": "red tide", "f_basis": "weighted"},
    "steady recruits": {"steady_recruits": 2000.0},
}
CERTAIN = ("--set", "uncertainty=none")


@pytest.fixture
def written(tmp_path):
    def write(content, name="Report.sso"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


def forecast_of(trynet, path, stock):
    return trynet.json(
        "run", "--accepted", path, "--set", f"catch_cap={stock.catch_plan}", *CERTAIN
    )


@pytest.mark.parametrize(
    ("version", "changes"),
    [
        *(pytest.param(v, e, id=f"{v}, {n}") for v in ("3.24", "3.30") for n, e in STOCKS.items()),
        pytest.param("3.30", {"spawn_time": 0.4}, id="spawning in May"),
    ],
)
def test_its_own_catches_give_its_own_forecast(trynet, written, version, changes):
    stock = known(**changes)
    run, years = forecast_of(trynet, written(report(version, **changes)), stock), stock.forecast
    spawners = np.array([each.spawners.sum() for each in years.values()])
    wanted = {
        "biomass": spawners,
        "depletion": spawners / stock.virgin,
        "catch": [stock.catch(each) for each in years.values()],
        "landings": [each.landed.sum() for each in years.values()],
        "discards": [stock.catch(each) - each.landed.sum() for each in years.values()],
        "ofl": [stock.ofl(year) for year in years],
        "f": [each.f for each in years.values()],
    }
    for key, values in wanted.items():
        assert run[key]["median"] == pytest.approx(values, rel=2e-4), key
    by_fleet = [each["median"][-1] for each in run["catch_by_sector"].values()]
    assert by_fleet == pytest.approx(
        years[LAST_YEAR + 10].dead.sum(axis=0)[stock.counted], rel=2e-4
    )
    assert run["reproduces"] < 2e-4 and run["reliable"]
    assert "Reproduces your forecast within 0.1%." in run["provisos"]
    eggs = {"name": "spawning output", "unit": "units of spawning output"}
    assert run["measure"] == (eggs if stock.eggs else {"name": "spawning biomass", "unit": "t"})
    assert run["units"]["biomass"] == run["measure"]["unit"]


@pytest.mark.parametrize("name", ["plain", "eggs", "areas and seasons"])
def test_its_benchmark_is_our_equilibrium(trynet, written, name):
    stock = known(**STOCKS[name])
    _, f, spawners, catch = stock.benchmark
    points = trynet.json("reference", "--accepted", written(report(**STOCKS[name])))
    found = [points[key] for key in ("f_msy", "depletion_msy", "msy", "spr_msy")]
    assert found == pytest.approx([f, spawners / stock.virgin, catch, 0.4], rel=1e-3)
    assert points["msy_proxy"] == "SPR 40%" and points["levers"]["target_percent"] == 40
    low, high = points["intervals"]["msy"]
    assert np.log(high / low) / 3.92 == pytest.approx(0.08, rel=0.2)  # the CV of its unfished size


def test_its_own_release_mortality_stands_for_each_fleet_that_is_not_named(trynet, written):
    path = written(report("3.30", fourth_fleet="bycatch"))
    given = ("run", "--accepted", path, *CERTAIN)
    today = trynet.json(*given)
    first, *_, bycatch = today["catch_by_sector"]
    assert f"{first}:0.4" in today["levers"]["release_mortality"]
    moved = trynet.json(*given, "--set", f"release_mortality={bycatch}:1")["levers"]
    assert {f"{first}:0.4", f"{bycatch}:1"} <= set(moved["release_mortality"].split(","))
    # The bycatch is another fishery's, so a mesh for this one does not spare it.
    meshed = trynet.json(*given, "--set", "gear_size=70")
    ours, theirs = (e["catch_by_sector"][bycatch]["median"][0] for e in (meshed, today))
    assert ours == pytest.approx(theirs, rel=0.03)
    assert meshed["catch"]["median"][0] < 0.9 * today["catch"]["median"][0]


def test_an_effort_cap_is_still_a_share_of_the_last_years(trynet, written):
    run = trynet.json("run", written(report()), "--set", "effort_cap=80", *CERTAIN)
    assert run["effort"]["median"][0] == pytest.approx(80)
    assert run["units"]["effort"] == "% of 2024 effort"
    assert run["f"]["median"][0] == pytest.approx(0.8 * known().years[LAST_YEAR].f, rel=2e-3)


def test_a_limit_that_passes_its_own_target_is_still_taken(trynet, written):
    levers = trynet.json("run", written(report()), "--set", "limit_percent=45", *CERTAIN)["levers"]
    assert (levers["limit_percent"], levers["target_percent"]) == (45, 48)


def test_tables_that_cannot_be_made_out_leave_the_stand_in(trynet, written):
    odd = report().replace(b"int_Age M ", b"Years M ")
    run = trynet.json("run", written(odd), *CERTAIN)
    assert "not laid out as Trynet knows them" in " ".join(run["notes"])
    assert run["ofl"] is run["reproduces"] is None
    advice = trynet.json("advise", written(odd), "--set", "rule=40-10")
    assert advice["ofl"] is None and "OFL" not in str(advice["steps"])


def test_forty_ten_is_the_councils(trynet, written):
    stock, path = known(), written(report())
    level, ofl = stock.forecast[2025].spawners.sum() / stock.virgin, stock.ofl(2025)
    allowed = ofl * (0.4 / level) * (level - 0.1) / 0.3
    assert 0.1 < level < 0.4

    def advised(*levers):
        sets = [word for each in ("rule=40-10", *levers) for word in ("--set", each)]
        return trynet.json("advise", "--accepted", path, *sets)

    # exp(σ z): the council's own table has 0.939 for a P* of 0.45 and a σ of 0.5, and 0.776 for
    # 0.40 and 1.0.
    assert advised()["ofl"] == pytest.approx(ofl, rel=1e-4)
    assert advised()["limit"] == pytest.approx(0.939 * allowed, rel=1e-3)
    cautious = advised("forty_ten_p_star=40", "forty_ten_sigma=1")
    assert cautious["limit"] == pytest.approx(0.776 * allowed, rel=1e-3)
    assert advised("forty_ten_buffer=0.5")["limit"] == pytest.approx(0.5 * allowed, rel=1e-3)


def test_bycatch_keeps_its_f_and_comes_off_the_top(trynet, written):
    changes = STOCKS["bycatch"]
    stock, path = known(**changes), written(report(**changes))
    alone = stock.fished(stock.years[LAST_YEAR].after, stock.rates(0), stock.curve)
    closed = trynet.json("run", path, "--set", "catch_cap=0", *CERTAIN)
    assert closed["catch"]["median"][0] == pytest.approx(stock.catch(alone), rel=1e-4)
    assert closed["landings"]["median"][0] == 0
    shared = ("--set", "catch_cap=1000", "--set", "allocation=trawl:25,line:75")
    caught = trynet.json("run", path, *shared, *CERTAIN)["catch_by_sector"]
    trawl, line, anglers, shrimp = (each["median"][3] for each in caught.values())
    assert [trawl, line, anglers] == pytest.approx(np.array([0.25, 0.75, 0]) * (1000 - shrimp))


def test_with_no_limit_an_allocation_moves_each_fleets_effort(trynet, written):
    changes = STOCKS["bycatch"]
    stock, path = known(**changes), written(report(**changes))
    numbers, rates = stock.years[LAST_YEAR].after, stock.years[LAST_YEAR].rates
    today = stock.fished(numbers, rates, stock.curve).dead[0, :3]
    moved = np.append(np.array([0.25, 0.75, 0]) * today.sum() / today, 1)
    run = trynet.json("run", path, "--set", "allocation=trawl:25,line:75", *CERTAIN)
    caught = [each["median"][0] for each in run["catch_by_sector"].values()]
    assert caught == pytest.approx(stock.fished(numbers, rates * moved, stock.curve).dead[0], 1e-4)


@pytest.mark.parametrize(("factor", "verdict"), [(1.04, "warning"), (1.5, "failure")])
def test_a_forecast_that_is_missed_says_so(trynet, written, factor, verdict):
    """Its table of biology is another stock's, whose fish die sooner."""
    mark, m = b"\nBiology_at_age", 0.2 * factor
    ours, theirs = (report(**each).partition(mark) for each in ({}, {"m": m}))
    run = forecast_of(trynet, written(ours[0] + mark + theirs[2]), known())
    truth = [each.spawners.sum() for each in known().forecast.values()]
    error = np.abs(np.divide(run["biomass"]["median"], truth) - 1).max()
    assert run["reproduces"] == pytest.approx(error, rel=1e-3)
    assert (0.05 < error <= 0.15) == (verdict == "warning") == run["reliable"]
    assert run["warnings"][0].startswith("Misses your forecast by up to")


@pytest.mark.parametrize("years", [0, 1])
def test_without_a_forecast_its_last_years_are_projected(trynet, written, years):
    run = trynet.json("run", written(report(forecast_years=years)), *CERTAIN)
    assert run["reproduces"] is None
    assert "Reproduces your assessment of 2020–2024 within 0.1%." in run["provisos"]
    wanted = known().forecast[2025].spawners.sum()
    assert run["biomass"]["median"][0] == pytest.approx(wanted, rel=1e-4)


def test_states_of_nature_are_pooled_by_their_weights(written):
    sizes = (2500.0, 5000.0, 10000.0)
    paths = [written(report(r0=r0), f"{name}.sso") for name, r0 in zip("abc", sizes, strict=True)]
    model = api.load(paths, weights="20,50,30").model
    exact = {"assessment_error": 0, "futures": 200, "years": 1}
    found = model.simulate(build_scenario(model, settings=exact)).biomass[:, 0]
    truths = [known(r0=r0).forecast[2025].spawners.sum() for r0 in sizes]
    shares = [np.isclose(found, truth, rtol=1e-4).mean() for truth in truths]
    assert shares == pytest.approx([0.2, 0.5, 0.3], abs=0.011)
    one = build_scenario(model, settings=exact | {"state_of_nature": 1, "rule": "40-10"})
    outcome = model.simulate(one)
    assert outcome.biomass[:, 0] == pytest.approx(truths[0], rel=1e-4)
    believed = build_scenario(model, settings=exact | {"state_of_nature": 2, "rule": "40-10"})
    first_catch = model.simulate(believed).harvest.catch[0, 0, 0]
    assert outcome.harvest.catch[:, 0, 0] == pytest.approx(first_catch, rel=1e-6)


def test_the_decision_table_has_a_column_for_each_state(written):
    sizes = {"poor": 2500.0, "rich": 5000.0}
    paths = [written(report(r0=r0), f"{name}.sso") for name, r0 in sizes.items()]
    table = api.load(paths, weights="25,75").decision_table(years=3).to_dict()
    assert [(each["name"], each["weight"]) for each in table["states"]] == [
        ("poor", 0.25),
        ("rich", 0.75),
    ]
    for stream, path in zip(table["streams"], paths, strict=False):
        plan = ",".join(map("{}:{}".format, table["years"], stream["catch"]))
        own = api.load(path).run(catch_cap=plan, uncertainty="none", years=3).to_frame()
        assert stream["catch"] == pytest.approx(own["ofl"].tolist(), rel=1e-4)
        for name, other in zip(sizes, paths, strict=True):
            alone = api.load(other).run(catch_cap=plan, uncertainty="none", years=3).to_frame()
            assert stream["by_state"][name]["biomass"] == pytest.approx(
                alone["biomass"].tolist(), rel=1e-4
            )


def test_each_state_is_an_operating_model(trynet, written):
    files = [("--accepted", written(report(r0=r0), f"{r0:.0f}.sso")) for r0 in (2500.0, 5000.0)]
    levers = ("--set", "futures=10", "--set", "years=2", "--weights", "25,75,shock:0")
    tried = trynet.json("evaluate", *files[0], *files[1], *levers)["operating_models"]
    assert [tried[key]["weight"] for key in ("state-1", "state-2", "shock")] == [0.5, 1.5, 0]
    assert "one weight above 0 for each" in trynet.refusal("run", *files[0], "--weights", "1,2")
    other = written(report(fourth_fleet="bycatch"), "other.sso")
    assert "differs from 2500 in its fleets" in trynet.refusal(
        "run", *files[0], "--accepted", other
    )


def test_todays_stock_has_the_larger_of_its_own_error_and_the_usual(written):
    def spread(*files):
        model = api.load(files).model
        outcome = model.simulate(build_scenario(model, settings={"years": 1}), False)
        middle = np.median(outcome.biomass) / known().forecast[2025].spawners.sum()
        return middle, np.log(outcome.biomass).std(), np.log(outcome.depletion).std()

    own = written(report())
    assert spread(own) == pytest.approx([1, 0.36, np.sqrt(0.36**2 - 0.08**2)], rel=0.08)
    assert spread(own)[0] == pytest.approx(1, abs=1e-3)
    draws = written(posteriors(sigma=0.5), "derived_posteriors.sso")
    assert spread(own, draws) == pytest.approx([1, 0.5, 0.25], rel=0.02)


def test_a_packed_report_is_the_same_fishery(written):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("run/Report.sso", report())
        zipped.writestr("run/CompReport.sso", "other")
    files = {"a.sso": report(), "a.sso.gz": gzip.compress(report()), "a.zip": archive.getvalue()}
    found = {
        api.load(written(each, name)).model.fishery.fingerprint for name, each in files.items()
    }
    assert len(found) == 1


def test_an_unconverged_report_says_so(trynet, written):
    run = trynet.json("run", written(report(gradient=3.2)), *CERTAIN)
    assert "Your fit has not converged: its last gradient is 3.2." in run["warnings"][0]


@pytest.mark.parametrize("version", ["3.24", "3.30"])
@settings(max_examples=25)
@given(share=st.floats(0.002, 0.9995))
def test_a_report_that_is_cut_short_says_so(version, share):
    whole = report(version)
    try:
        imported = assessment_in(File("Report.sso", whole[: int(share * len(whole))]))
    except InputError as error:
        assert "cut short" in str(error)
    else:
        assert "cut short" in " ".join(imported.notes)
        assert not imported.by_age or imported.by_age(AgeOptions()).agreement().error < 1e-4


def test_too_many_ages_are_refused(written):
    content = report().replace(b"Beg/Mid Era 0", b"Beg/Mid Era" + b" 0" * 300)
    with pytest.raises(InputError, match="315 ages, and the limit is 200"):
        api.load(written(content))
