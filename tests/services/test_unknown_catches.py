"""A catch that is not known is estimated, and never passes for one on record."""

import numpy as np
import pytest

from models import InputError
from models.presets import build_scenario
from services.reading import File, ReadOptions, interpret, read_history, tables_by_stock
from services.sources import periodic
from services.sources.drafts import Draft
from services.storage import fisheries, versions
from tests.simulated import simulated_csv, simulated_rows


def history_of(text, **options):
    return read_history([File("a.csv", text.encode())], ReadOptions(**options)).history


@pytest.mark.parametrize("middle", ["2002,unknown,5\n", "2002,,5\n", "2002,NA,5\n", ""])
def test_without_effort_it_is_on_the_line_between_its_neighbours(middle):
    text = f"year,catch,survey\n2000,90,7\n2001,100,6\n{middle}2003,140,4\n2004,150,3"
    history = history_of(text, blank_catch="unknown")
    assert (history.catch.tolist(), history.estimated) == ([90, 100, 120, 140, 150], (2002,))
    if "unknown" not in middle:
        nil = history_of(text, blank_catch="zero")
        assert (nil.catch[2], nil.estimated) == (0, ())
        with pytest.raises(InputError, match=r"or unknown to have it estimated.*--blank-catch"):
            history_of(text)


def test_with_effort_it_follows_the_catch_rate_but_is_no_observation_of_it():
    history = history_of("year,catch,days\n2001,100,10\n2002,Unknown,50\n2003,60,10\n2004,50,10")
    assert history.catch[1] == 50 * (10 + 6) / 2
    assert np.isnan(history.catch_rate).tolist() == [False, True, False, False]
    assert history.without_last(1).estimated == (2002,) and not history.without_last(3).estimated


def test_the_last_years_may_be_unknown():
    rows = "".join(f"{year},100,10\n" for year in range(2000, 2006))
    history = history_of(f"year,catch,days\n{rows}2006,unknown,5\n2007,unknown,0")
    assert history.catch[-2:].tolist() == [50, 0]


def test_one_sectors_catch_is_estimated_from_its_own_effort():
    text = "year,sector,catch,days\n" + "".join(
        f"{year},Trawl,{trawl},{days}\n{year},Line,{year - 1990},7\n"
        for year, trawl, days in [(2001, 100, 10), (2002, "unknown", 20), (2003, 80, 10)]
    )
    for divided in (True, False):
        history = history_of(text, divided=divided)
        assert history.catch.tolist() == [111, 192, 93]
        assert np.isnan(next(iter(history.indices.values()))[1])


def test_a_month_that_was_fished_and_has_no_catch_is_pointed_out():
    rows = "".join(f"{y},{m},10,5\n" for y in (2001, 2002, 2003) for m in (1, 2))
    text = f"year,month,catch,days\n{rows}".replace("2002,2,10", "2002,2,")
    assert "line 5 is the first with effort but no catch" in " ".join(
        read_history([File("a.csv", text.encode())]).notes
    )
    history = history_of(text.replace("2002,2,", "2002,2,unknown"))
    assert (history.catch.tolist(), history.estimated) == ([20, 20, 20], (2002,))


def test_a_record_that_is_mostly_unknown_is_refused():
    with pytest.raises(InputError, match="at most a third"):
        history_of("year,catch\n2001,5\n2004,6", blank_catch="unknown")


def test_each_of_many_stocks_takes_the_answer():
    rows = "".join(f"{s},{y},{y - 2000}\n" for s in "AB" for y in (2001, 2002, 2004))
    file = File("a.csv", f"stock,year,catch\n{rows}".encode())
    tables = tables_by_stock([file], ReadOptions(blank_catch="unknown"))
    assert [interpret(each).history.catch[2] for each in tables.values()] == [3, 3]


def with_a_blank():
    rows = [list(row) for row in simulated_rows()]
    year, true_catch = rows[-4][:2]
    rows[-4][1] = ""
    return simulated_csv(rows), year, true_catch


def test_the_commands_mark_it(trynet, tmp_path):
    content, year, true_catch = with_a_blank()
    (path := tmp_path / "a.csv").write_bytes(content)
    read = trynet.json("read", path, "--blank-catch", "unknown")
    assert read["estimated_catch_years"] == [year]
    assert read["catch"][-4] == pytest.approx(true_catch, rel=0.1)
    assert "(estimated)" in trynet("read", path, "--blank-catch", "unknown")[1]
    for command in ("fit", "run"):
        warnings = trynet.json(command, path, "--blank-catch", "unknown")["warnings"]
        assert f"The catch of {year} is unknown" in " ".join(warnings)


def test_it_is_saved_as_unknown_until_the_real_figure_comes():
    content, year, true_catch = with_a_blank()
    table = read_history([File("a.csv", content)], ReadOptions(blank_catch="unknown")).table
    saved = Draft(table, {"name": "Simulated"}).save()
    model, draft = fisheries.open_fishery(saved), Draft.of_saved(saved)
    assert f"The catch of {year} is an estimate." in model.status(build_scenario(model)).provisos
    assert draft.table.rows[-4][1] == "unknown"
    draft.table.rows[-4][1] = str(true_catch)
    now = fisheries.open_fishery(draft.save()).fishery
    assert not now.history.estimated
    assert "(estimated) became" in versions.changes(model.fishery, now)[0]


def test_a_table_of_months_takes_it_too():
    lines = periodic.example("months").content.decode().splitlines()
    before, (year, month, _, effort), after = (line.split(",")[:4] for line in lines[29:32])

    def draft(catch):
        rows = [*lines[:30], f"{year},{month},{catch},{effort}", *lines[31:]]
        file = File("months.csv", "\n".join(rows).encode())
        return periodic.PeriodsDraft(file, periodic.EXAMPLE_FIELDS["months"])

    with pytest.raises(InputError, match=r"Row 30 .* or unknown to have it estimated"):
        draft("").save()
    rates = [float(row[2]) / float(row[3]) for row in (before, after)]
    assert draft("Unknown").rows.catch[29] == pytest.approx(float(effort) * np.mean(rates))
    model = fisheries.open_fishery(draft("Unknown").save())
    assert model.fishery.tables["periods"]["catch"][29] == "unknown"
    assert f"The catch of {year} is an estimate." in model.status(build_scenario(model)).provisos
