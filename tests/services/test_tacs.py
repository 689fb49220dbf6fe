"""Reading a table's TACs, and the limit in force that the last of them gives."""

import pytest

from models.errors import InputError
from services.reading import File, ReadOptions, read_history
from services.reading.columns import role_of
from services.reading.tacs import Tac


def read(text, **options):
    return read_history([File("table.csv", text.encode())], ReadOptions(**options))


def with_columns(names, *cells):
    """Four years of catch, with these beside them. A fifth is of a year with no catch yet."""
    catches = ["600", "640", "610", "650", "", ""]
    rows = (f"{2021 + at},{catches[at]},{each}" for at, each in enumerate(cells))
    return "\n".join([f"Year,Catch (t),{names}", *rows])


@pytest.mark.parametrize(
    "name",
    [
        *("TAC", "T.A.C.", "TACC (t)", "ACL", "quota_t", "Agreed TAC", "Catch limit", "Cod TAC"),
        *("TAC (t/year)", "TotalAllowableCatch", "Total allowable commercial catch"),
        *("Total admissible de captures", "Limite de capture", "Quotas"),
        *("Cuota", "Captura total permisible", "Límite de capturas (toneladas)"),
        *("Total Admissível de Capturas", "Cota de captura"),
    ],
)
def test_a_tac_is_known_by_its_name(name):
    reading = read(with_columns(name, 660, 660, 680, 700))
    assert reading.last_tac == Tac(2024, 700) and reading.history.catch.sum() == 2500


@pytest.mark.parametrize(
    "name",
    [
        *("Advice", "ICES advice", "Advised TAC", "Catch corresponding to advice", "ABC"),
        *("Recommended catch limit", "TAC recommandé", "Cuota recomendada"),
        *("TAC uptake", "% of TAC", "Catch/TAC", "Quota used", "Quota price", "TAC change"),
        *("Effort quota", "Size limit", "Quota holders"),
    ],
)
def test_advice_and_other_figures_about_a_tac_are_not_used(name):
    assert role_of(name) == "ignore"
    assert read(with_columns(name, 660, 660, 680, 700)).last_tac is None


def test_next_years_tac_is_the_limit_in_force():
    reading = read(with_columns("TAC", "", 660, 680, 700, 595))
    assert reading.last_tac == Tac(2025, 595) and reading.history.years[-1] == 2024
    assert reading.notes == ("The last TAC is 595, for 2025.",)


def test_a_tac_may_run_two_years_on_and_beside_a_survey():
    reading = read(with_columns("Survey,TAC", "5,", "4,660", "5,680", "6,700", "7,720", ",740"))
    assert reading.last_tac == Tac(2026, 740) and reading.history.indices["Survey"][-1] == 7


@pytest.mark.parametrize(
    ("name", "cell"), [("TAC (kg)", 700_000), ("TAC ('000 t)", 0.7), ("ACL (lb)", 1_543_235.835)]
)
def test_a_tac_is_converted_to_the_unit_of_the_catch(name, cell):
    reading = read(with_columns(name, *[cell] * 4))
    assert reading.last_tac.catch == pytest.approx(700) and "converted" in reading.notes[0]


@pytest.mark.parametrize(("name", "cell"), [("TAC", 700_000), ("TAC", 0.7), ("TAC (tons)", 700)])
def test_a_tac_in_an_unknown_unit_is_left_out_and_the_note_says_so(name, cell):
    reading = read(with_columns(name, *[cell] * 4))
    assert reading.last_tac is None and "unit of the catch" in reading.notes[0]


def test_a_column_may_be_said_to_be_the_tac_or_not_to_be():
    text = with_columns("TAC,Ceiling", *["700,650"] * 4)
    assert read(text, roles={"Ceiling": "tac"}).last_tac.catch == 650
    assert read(text, roles={"TAC": "ignore"}).last_tac is None
    with pytest.raises(InputError, match="is in tons, and the catch in t"):
        read(with_columns("Cap (tons)", *[700] * 4), roles={"Cap (tons)": "tac"})


@pytest.mark.parametrize(
    ("names", "limit"),
    [("TAC,EU TAC", 700), ("Agreed TAC,Quota", 700), ("TAC,TACC", None), ("EU TAC,UK TAC", None)],
)
def test_of_several_tacs_only_the_whole_is_used(names, limit):
    reading = read(with_columns(names, *["700,500"] * 4))
    assert (reading.last_tac and reading.last_tac.catch) == limit
    assert ("could each be the TAC" in reading.notes[0]) == (limit is None)


@pytest.mark.parametrize(("north", "south"), [(400, 300), (700, 700)])
def test_zones_tacs_are_added_up_unless_one_is_repeated(north, south):
    rows = [f"{year},North,350,{north}\n{year},South,250,{south}" for year in range(2021, 2025)]
    assert read("\n".join(["year,zone,catch,TAC", *rows])).last_tac == Tac(2024, 700)


def test_a_tac_that_each_month_repeats_is_not_added_up():
    rows = [f"{year},{month},50,700" for year in range(2021, 2025) for month in range(1, 13)]
    reading = read("\n".join(["year,month,catch,TAC", *rows]))
    assert reading.last_tac == Tac(2024, 700) and reading.history.catch[-1] == 600


def test_words_in_place_of_a_tac_lose_no_catch_and_an_old_tac_is_doubted():
    reading = read(with_columns("TAC", "660*", 700, "No TAC agreed", "No TAC agreed"))
    assert reading.last_tac == Tac(2022, 700) and reading.history.years[-1] == 2024
    assert "still in force" in reading.notes[-1]


def test_a_last_tac_that_cannot_be_read_is_not_passed_over():
    with pytest.raises(InputError, match=r"line 5.*'TAC' for 2024 is '700 \(a\)'. Write a plain"):
        read(with_columns("TAC", 660, 660, 680, "700 (a)"))
