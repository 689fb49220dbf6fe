"""The delay-difference model."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import InputError, build_scenario
from models.assessments.delay.simulated import BIOLOGY, simulated
from models.period_record import Record
from models.populations.delay.dynamics import Dynamics, Stocks, von_mises
from models.populations.delay.settings import Settings
from services.sources import periodic
from services.storage import fisheries
from validation.delay import fitted_to


@pytest.fixture(scope="module")
def second():
    return fisheries.open_fishery("king-prawn-delay")


@given(rho=st.floats(0.5, 0.98), m=st.floats(0.05, 0.4), f=st.floats(0, 0.05))
def test_it_follows_schnutes_equation_and_its_equilibrium_repeats(rho, m, f):
    one, settings = (
        np.ones(1),
        Settings(natural_mortality=m, rho=rho, recruit_weight=10, weight_before=3),
    )
    stocks = Stocks(100 * one, 0.8 * one, m * one, von_mises(12, 2 * one, one), np.ones((12, 1)))
    dynamics, fishing = Dynamics(settings, stocks), f * np.linspace(0, 2, 12)[:, None]
    biomass, state = dynamics.equilibrium(fishing)
    assert dynamics.year(state, fishing)[0] == pytest.approx(biomass)
    s, recruits = np.exp(-m - fishing), stocks.timing * dynamics.recruits(state.spawners) / 10
    carried = (1 + rho) * s[1:-1] * biomass[1:-1] - rho * s[1:-1] * s[:-2] * biomass[:-2]
    assert biomass[2:] == pytest.approx(
        carried - rho * s[1:-1] * 3 * recruits[1:-1] + 10 * recruits[2:]
    )


def test_known_parameters_come_back():
    truth = simulated(error=0.005)
    model = fitted_to(truth.table, **BIOLOGY | {"natural_mortality": 0.23}, retrospective=0)
    best = model.source.start(1, 1, None).stocks
    # Each margin is four of the SDs that other seeds give.
    assert best.m == pytest.approx(truth.stocks.m, rel=0.03)
    assert best.timing == pytest.approx(truth.stocks.timing, rel=0.1)
    assert best.q == pytest.approx(truth.stocks.q, rel=0.03)
    low, middle, high = model.figures(1)["steepness"]
    assert middle == pytest.approx(0.45, abs=high - low)
    assert high - low < 0.5  # the prior runs from 0.3 to 0.9
    assert model.figures(1)["msy"][1] == pytest.approx(model.peaks(truth.stocks)[0][0], rel=0.35)


@pytest.mark.parametrize("error", [0.005, 0.05])
def test_exact_catches_do_not_shrink_the_draws_below_the_peaks_own_spread(error):
    source = fitted_to(simulated(error=error).table, **BIOLOGY, retrospective=0).source
    best, at = source.optimum(1), source.problem.names.index("steepness")
    spread = source.problem.draws(best, 150, seed=1)[at].std()
    assert 0.85 < spread / np.linalg.norm(best.root[at]) < 1.5


def test_a_stock_that_fishing_hardly_touches_is_not_called_reliable():
    table, rng = simulated().table, np.random.default_rng(1)
    catch = tuple(np.array(table["effort"]) * rng.lognormal(0, 0.15, len(table["effort"])))
    model = fitted_to(table | {"catch": catch}, **BIOLOGY, retrospective=0)
    assert not model.status(build_scenario(model)).reliable


@given(cap=st.floats(100, 3000), trigger=st.floats(0, 300))
def test_closures_triggers_and_caps_hold_month_by_month(second, cap, trigger):
    levers = {"futures": 20, "years": 3, "closures": "all:mar", "trigger": trigger}
    free, capped, stricter = (
        second.simulate(build_scenario(second, settings=levers | more), beyond_horizon=False)
        for more in ({}, {"catch_cap": cap}, {"trigger": trigger + 20})
    )
    assert capped.harvest.catch.max() <= cap * (1 + 1e-9) and free.harvest.effort.max() < 24_000.001
    assert not free.closed[:, :, [0, 1, 4]].any()  # always open, and closed by plan
    assert (stricter.closed[:, 0] >= free.closed[:, 0]).all()


def test_the_projection_holds_at_its_equilibrium_and_recovers_without_fishing(second):
    steady, closed = (
        second.simulate(
            build_scenario(second, settings={"process_error": 0, "futures": 9, "years": 50, **more})
        )
        for more in ({}, {"effort_cap": 0})
    )
    # A few draws cannot bear the effort. They have no equilibrium, and start with next to nothing.
    alive = steady.depletion[:, 0] > 0.01
    assert alive.sum() > 4
    assert steady.biomass[alive, -1] == pytest.approx(steady.last_biomass[alive])
    # A draw of low steepness is still on its way after 50 years.
    assert np.median(closed.depletion[:, -1]) == pytest.approx(1, abs=0.001)
    assert (closed.depletion[:, -1] > steady.depletion[:, -1]).all()
    assert closed.depletion[:, -1].max() < 1.01


def test_a_fishing_year_is_cut_from_calendar_months():
    record = Record.of(simulated().table, 12, "nov")
    assert record.catch[0].tolist() == list(simulated().table["catch"][10:22])
    assert (record.years[0], record.years[-1], len(record.notes)) == (2000, 2023, 2)


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("month", 13, "no such month"),
        ("month", 1, "repeats"),
        ("effort", 0, "no effort"),
        ("catch", None, "nothing"),
    ],
)
def test_a_fault_in_the_table_names_its_row(column, value, words):
    table = simulated().table
    with pytest.raises(InputError, match=f"Row 5 .*{words}"):
        Record.of(table | {column: (*table[column][:4], value, *table[column][5:])}, 12, "jan")


def test_the_command_line_fits_and_runs_a_folder(trynet, tmp_path):
    files = periodic.PeriodsDraft(
        periodic.example("months"), periodic.EXAMPLE_FIELDS["months"]
    ).files()
    fisheries.write_folder(files, tmp_path / "prawn")
    fit = trynet.json("fit", tmp_path / "prawn")
    assert (
        fit["reliable"]
        and fit["intervals"]["steepness"][0] < 0.45 < fit["intervals"]["steepness"][1]
    )
    assert "Steepness" in trynet("fit", tmp_path / "prawn")[1]
    closed = trynet.json("run", tmp_path / "prawn", "--set=trigger=msy")["p_closed_by_month"]["all"]
    assert closed["mar"] == closed["dec"] == 0 < closed["aug"] < closed["nov"]
