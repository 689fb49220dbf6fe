"""Tables of fleets by stocks, against figures worked by hand."""

import pytest

from models.errors import InputError
from services.reading import File, Question, ReadOptions
from services.reading.fleets import read_fleets
from tests.simulated import workbook

TABLE = """year,stock,fleet,catch,effort
2022,Cod,Trawl,100,10
2022,Hake,Trawl,300,10
2022,Cod,Nets,50,40
2023,Cod,Trawl,110,12
2023,Hake,Trawl,320,12
2023,Cod,Nets,60,44
"""
CATCHES, EFFORTS = [[[100, 50], [300, 0]], [[110, 60], [320, 0]]], [[10, 40], [12, 44]]


def read(*texts, name="fleets.csv", saved=None, **options):
    return read_fleets([File(name, each.encode()) for each in texts], ReadOptions(**options), saved)


def with_column(heading, *cells):
    lines = zip(TABLE.splitlines(), (heading, *cells), strict=True)
    return "\n".join(f"{line},{cell}" for line, cell in lines)


@pytest.mark.parametrize(
    "texts",
    [
        [TABLE],
        [TABLE.replace("year,stock,fleet,catch,effort", "Año,Especie,Arte,Captura,Días")],
        [TABLE.replace("fleet", "Métier").replace(",", ";")],
        [TABLE.replace("2023,Cod,Nets", "2023,COD, nets.")],
        [TABLE.replace("2022,Hake,Trawl,300,10", ",Hake,,300,") + "2023,Total,Trawl,430,12\n"],
        [
            "Year,Gear,Days,Cod (t),Hake (t)\n2022,Trawl,10,100,300\n2022,Nets,40,50,\n"
            "2023,Trawl,12,110,320\n2023,Nets,44,60,\n"
        ],
        [
            "\n".join(line.rpartition(",")[0] for line in TABLE.splitlines()),
            "year,fleet,days\n2022,TRAWL,10\n2022,nets,40\n2023,TRAWL,12\n2023,nets,44",
        ],
    ],
)
def test_each_layout_gives_the_same_record(texts):
    record = read(*texts).record
    assert (record.catch.tolist(), record.effort.tolist()) == (CATCHES, EFFORTS)


def test_a_table_with_no_fleets_has_one():
    record = read("year,species,catch,days\n2023,Cod,5,20\n2023,Hake,7,20").record
    assert (record.fleets, record.effort.tolist()) == (("All boats",), [[20]])


def test_discards_die_too():
    table = with_column("discards", 10, 0, 5, 11, "", 6).replace("catch", "landings")
    record = read(table).record
    assert record.catch[-1].tolist() == [[121, 66], [320, 0]]
    assert record.landings[-1, 0].tolist() == [110, 60]
    with pytest.raises(Question, match="line 5 has no catch"):
        read(table.replace(",110,", ",n/a,"))


def test_a_whole_quota_on_each_row_counts_once():
    repeated = with_column("TAC", 150, 300, 150, 200, 400, 200)
    assert read(repeated).quotas == {"Cod": 200, "Hake": 400}
    assert read(repeated, quotas="fleet").record.quotas.tolist() == [400, 400]
    assert read(repeated + "\n2024,Cod,Trawl,,,170").quotas == {"Cod": 170, "Hake": 400}
    shared = read(with_column("quota", "", "", "", 120, 400, 80))
    assert (shared.quotas, shared.record.quota_shares[0].tolist()) == ({}, [0.6, 0.4])


def test_quotas_and_prices_may_have_a_sheet_of_their_own():
    rows = [line.split(",") for line in TABLE.replace("catch", "catch (t)").splitlines()]
    others = [("Species", "TAC (kg)", "Price ($/kg)"), ("COD", 180_000, 4), ("hake", 9000, 2.5)]
    table = read_fleets([File("a.xlsx", workbook(Catches=rows, Quotas=others))])
    assert table.quotas == {"Cod": 180, "Hake": 9}
    assert table.record.prices[:, 0].tolist() == [4000, 2500]


def test_efforts_that_differ_are_asked_about():
    table = TABLE.replace("320,12", "320,9")
    with pytest.raises(Question, match=r"Trawl in 2023 is 12 in .*line 5, and 9 in .*line 6"):
        read(table)
    assert read(table, efforts="largest").record.effort[-1].tolist() == [12, 44]
    assert read(table, efforts="sum").record.effort[-1].tolist() == [21, 44]


def test_a_misspelling_is_asked_about_and_never_dropped():
    table = TABLE.replace("2023,Cod,Nets", "2023,Cod,Netts")
    with pytest.raises(Question, match="the same as") as asked:
        read(table)
    same, apart = (read(table, **answer).record for answer in asked.value.answers.values())
    assert same.catch.tolist() == CATCHES
    assert (len(apart.fleets), apart.catch.sum()) == (3, 940)
    with pytest.raises(Question, match="no stock 'Merluza'"):
        read(TABLE, "stock,quota\nMerluza,5")
    assert read(TABLE, "stock,quota\nMerluza,5", same={"Merluza": "hake"}).quotas == {"Hake": 5}


def test_sizes_of_boat_stay_apart_and_codes_stay_names():
    table = "stock,fleet,catch,effort\n007,Beam<24,1,2\nNA,Beam>24,1,2"
    record = read(table, year=2030).record
    assert (record.stocks, record.fleets) == (("Stock 007", "Stock NA"), ("Beam<24", "Beam>24"))


def test_one_years_table_is_of_the_year_before_its_forecast():
    table = "fleet,stock,effort,catch\nTrawl,Cod,10,100"
    named = read(table, name="sea-2022.csv")
    assert named.record.years.tolist() == [2021]
    assert "forecast 2022, the year in its name" in " ".join(named.notes)
    assert read(table, name="sea-2022.csv", year=2025).record.years.tolist() == [2024]
    with pytest.raises(Question, match="--year"):
        read(table)


def test_a_new_year_joins_a_saved_table_in_its_unit():
    saved = read(TABLE.replace("catch", "catch (t)"))
    later = "year,stock,fleet,catch (kg),effort\n2024,cod,Trawl,90000,9\n2024,Hake,Trawl,5000,9"
    assert read(later, saved=saved).record.catch.tolist() == [*CATCHES, [[90, 0], [5, 0]]]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (TABLE + "2023,Cod,Nets,1,44", "Cod is listed twice for Nets in 2023"),
        (TABLE.replace(",60,", ",-60,"), "line 7: 'catch' is '-60'"),
        (TABLE.replace("2022", "2020"), "no catch for 2021 and 2022"),
        (TABLE.replace("2023,Hake,Trawl,320,12\n", ""), "Hake has no row for 2023"),
        (TABLE.replace("60,44", "60,0"), "Nets has a catch but no effort"),
        (TABLE.replace("effort", "crew"), "No column is the effort"),
        (with_column("landings", 1, 1, 1, 1, 1, 61), "landings are more than the catch"),
        (TABLE + "".join(f"2023,Fish {n},Nets,1,44\n" for n in range(29)), "31 stocks"),
        (TABLE + "".join(f"2023,Cod,Port {n},1,44\n" for n in range(59)), "61 fleets"),
    ],
    ids=lambda each: each[-30:],
)
def test_a_fault_is_named(table, cause):
    with pytest.raises(InputError, match=cause):
        read(table)
