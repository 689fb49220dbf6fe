"""The table at age, FLStocks and other tools' files, against sums made by hand."""

import bz2
import gzip
import lzma
import math

import numpy as np
import pytest

from models.errors import InputError
from services.reading import (
    AgeOptions,
    File,
    Question,
    ReadOptions,
    assessment_in,
    assessments_in,
    gather,
)
from services.reading import workbook as workbooks
from services.reading.table import csv_of
from services.storage.store import zip_of
from tests import simulated_reports
from tests.assessment_files import flstock_of, listed, reals, saved, table_at_age, texts
from tests.simulated import simulated_rows, workbook
from validation.figure import PEER_FILES

HEADING = ["year", "age", "numbers", "f", "m", "maturity", "stock_weight", "catch_weight"]
# Age, thousands, F, M, maturity, and kilograms in the stock and in the catch.
AGES = [
    (1, 1000.5, 0.1, 0.2, 0, 0.5, 0.6),
    (2, 600, 0.3, 0.2, 0.5, 1, 1.1),
    (3, 400, 0.4, 0.2, 1, 2, 2.2),
]
ROWS = [[year, *age] for year in range(2015, 2021) for age in AGES]
SPAWNERS = 600 * 0.5 * 1 + 400 * 2
CAUGHT = [n * f / (f + m) * (1 - math.exp(-f - m)) for _, n, f, m, *_ in AGES]
CATCH = 0.6 * CAUGHT[0] + 1.1 * CAUGHT[1] + 2.2 * CAUGHT[2]


def table(rows=ROWS, heading=HEADING):
    return File("ages.csv", csv_of([heading, *rows]))


def changed(row, column, cell):
    rows = [list(each) for each in ROWS]
    rows[row][HEADING.index(column)] = cell
    return table(rows)


def notes_of(file):
    return " ".join(gather([file], ReadOptions()).notes)


def in_commas(heading):
    lines = [";".join(map(str, row)).replace(".", ",") for row in [heading, *ROWS]]
    return File("ages.csv", "\r\n".join(lines).encode("cp1252"))


def in_units():
    heading = [*HEADING[:2], "Numbers (millions)", *HEADING[3:6], "stock_weight_g", "Catch wt (lb)"]
    scales = [1, 1, 1e-3, 1, 1, 1, 1e3, 1 / 0.45359237]
    return table([[x * k for x, k in zip(row, scales, strict=True)] for row in ROWS], heading)


SPANISH = "Año;Edad;Número (miles);F;M;Madurez;Peso en el stock;Peso en la captura"
FRENCH = "Année;Âge;Effectifs;Mortalité par pêche;Mortalité naturelle;Maturité;Poids;Poids captures"
LAYOUTS = {
    "plain": table(),
    "by age first": table(sorted(ROWS, key=lambda row: row[1])),
    "plus group": table([[year, "3+" if age == 3 else age, *rest] for year, age, *rest in ROWS]),
    "R's row names": table([[at, *row] for at, row in enumerate(ROWS)], ["", *HEADING]),
    "Spanish": in_commas(SPANISH.split(";")),
    "French": in_commas(FRENCH.split(";")),
    "units": in_units(),
    "workbook": File("ages.xlsx", workbook(Notes=[["Simulated"]], Ages=[HEADING, *ROWS])),
    "long, in UTF-16": File(
        "ages.txt",
        csv_of([HEADING, *([y, *age] for y in range(1900, 2021) for age in AGES)])
        .decode()
        .encode("utf-16"),
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_at_age_gives_the_baranov_catch_and_the_spawners(layout):
    found = assessment_in(LAYOUTS[layout])
    assert found.catch[2020] == pytest.approx(CATCH)
    assert found.biomass[2020] == pytest.approx(SPAWNERS)


def test_sexes_fleets_discards_lengths_and_survivors_are_kept():
    heading = [*HEADING, "sex", "fleet", "landed", "length"]
    rows = [
        [year, age, n / 2, share * f, m, mat * (sex == "F"), w, cw, sex, fleet, landed, 10 * age]
        for year, age, n, f, m, mat, w, cw in ROWS
        for sex in "FM"
        for fleet, share, landed in (("Trawl", 0.75, 0.8), ("Line", 0.25, 1))
    ]
    rows += [[2021, age, 111 * age, *[""] * 5, sex, "", "", ""] for age in (2, 3) for sex in "FM"]
    found = assessment_in(table(rows, heading))
    assert (found.catch[2020], found.biomass[2020]) == pytest.approx((CATCH, SPAWNERS / 2))
    assessed = found.by_age(AgeOptions(ages=(2, 3)))
    assert (assessed.year, assessed.fleets) == (2020, ("Trawl", "Line"))
    assert assessed.numbers.tolist() == [[0, 222, 333]] * 2
    assert assessed.dynamics.f[0, :, 0, 2] == pytest.approx([0.3, 0.1])
    assert assessed.dynamics.landed[0, :, 0, 2] == pytest.approx([0.8, 1])
    assert assessed.about_cells["length"].tolist() == [[10, 20, 30]] * 2
    assert assessed.record.f[-1] == pytest.approx(0.35)


def with_fleets(*more, without=()):
    rows = [[*row, fleet] for row in ROWS for fleet in ("Trawl", "Line")]
    kept = [row for at, row in enumerate(rows) if at not in without]
    return table([*kept, *more], [*HEADING, "fleet"])


FAULTS = {
    "line 6 has 'many' under 'numbers'": changed(4, "numbers", "many"),
    "line 6 has '-99' under 'f'": changed(4, "f", -99),
    "line 6 has '50' under 'maturity'. Write a share": changed(4, "maturity", 50),
    "line 6 has '2.5' under 'age'": changed(4, "age", 2.5),
    "line 6 has nothing under 'year'": changed(4, "year", ""),
    "no 'm' for age 2 in 2016": changed(4, "m", "NA"),
    "no 'f' for age 2 in 2016": changed(4, "f", ""),
    "no 'catch_weight' for age 2 in 2016": changed(4, "catch_weight", ""),
    "no 'numbers' for age 3 in 2020": table(ROWS[:-1]),
    "no rows for 2016": table(ROWS[:3] + ROWS[6:]),
    "line 20 repeats age 1 in 2015": table([*ROWS, ROWS[0]]),
    "line 20 has 9 cells under 8 names": table([*ROWS, [*ROWS[0], 1]]),
    "has 'f' twice": table(heading=[*HEADING[:4], "f", *HEADING[5:]]),
    "column for age. Add it, or rename one of: ikä": table(heading=["year", "ikä", *HEADING[2:]]),
    "column for maturity": table([r[:5] + r[6:] for r in ROWS], HEADING[:5] + HEADING[6:]),
    r"'catch weight \(oz\)' is in a unit": table(heading=[*HEADING[:7], "catch weight (oz)"]),
    "only one whose fleet is 'Lien'": with_fleets([*ROWS[0], "Lien"], without=[1]),
    "differ in 'numbers'": with_fleets([2015, 1, 5, *ROWS[0][3:], "Line"], without=[1]),
    "holds no table": table([]),
    "9,000 ages, and the limit is 200": changed(4, "age", 9000),
    "101 fleets, and the limit is 100": table(
        [[*row, f"Fleet {at}"] for row in ROWS[:3] for at in range(101)], [*HEADING, "fleet"]
    ),
    "21 areas, and the limit is 20": table(
        [[*row, f"Area {at}"] for row in ROWS[:3] for at in range(21)], [*HEADING, "area"]
    ),
}


@pytest.mark.parametrize("said", FAULTS)
def test_a_fault_has_its_own_message_and_is_never_read_by_year(said):
    with pytest.raises(InputError, match=said) as caught:
        gather([FAULTS[said]], ReadOptions())
    assert str(caught.value).count("ages.csv") == 1


def test_what_is_taken_for_granted_is_said():
    assert "no row for age 1 in 2015, Line" in notes_of(with_fleets(without=[1]))
    assert "Line has no rows for 2020" in notes_of(with_fleets(without=[31, 33, 35]))
    idle = [[*row[:3], 0 if row[0] == 2020 else row[3], *row[4:]] for row in ROWS]
    assert "Every F of 2020 is 0" in notes_of(table(idle))
    assert "one weight" in notes_of(table([[*row[:7], ""] for row in ROWS]))


def test_a_yearly_table_with_an_age_and_the_sexes_is_no_table_at_age():
    rows = [[*row, 4, 120, 130] for row in simulated_rows()]
    file = table(rows, ["year", "catch", "effort", "Age", "F", "M"])
    assert assessment_in(file) is None
    assert len(gather([file], ReadOptions()).rows) == len(rows)


def test_a_yearly_workbook_is_opened_once(monkeypatch):
    opened, plain = [], workbooks._workbook
    monkeypatch.setattr(workbooks, "_workbook", lambda file: opened.append(file) or plain(file))
    sheets = {"Years": [["year", "catch", "effort"], *simulated_rows()]}
    gather([File("opened-once.xlsx", workbook(**sheets))], ReadOptions())
    assert len(opened) == 1


def test_a_stock_that_follows_its_own_equations_is_reproduced():
    found = assessment_in(File("ages.csv", csv_of(table_at_age())))
    assert found.by_age(AgeOptions()).agreement().error < 1e-4


def of_ages(values):
    return np.array(values, float).reshape(-1, 1, 1, 1)


_, N, F, M, MATURE, WEIGHT, CATCH_WEIGHT = map(of_ages, zip(*AGES, strict=True))
SLOTS = {"stock.n": N, "harvest": F, "m": M, "mat": MATURE, "stock.wt": WEIGHT}
SLOTS |= {"catch.n": of_ages(CAUGHT), "catch.wt": CATCH_WEIGHT, "catch": of_ages([CATCH])}
SLOTS |= {"harvest.spwn": 0 * F, "m.spwn": 0 * F}
UNITS = {"stock.n": "1000", "catch.n": "1000", "stock.wt": "kg", "catch.wt": "kg", "catch": "t"}
NO_CATCH = {"catch": of_ages([np.nan])}


def stock(slots=(), units=(), **others):
    return flstock_of(SLOTS | dict(slots), UNITS | dict(units), **others)


def read(name=None, **objects):
    return assessment_in(File("stock.RData", saved(**objects)), name)


def split(*shares):
    """Into sexes, given shares on the third axis, or iterations on the fourth."""
    return {name: SLOTS[name] * np.array(shares) for name in ("stock.n", "catch.n", "catch")}


STOCKS = {
    "plain": stock(),
    "no units": stock(units=dict.fromkeys(UNITS, "NA")),
    "no catch": stock(NO_CATCH),
    "millions": stock({"stock.n": N / 1e3}, {"stock.n": "10^6"}),
    "hundreds": stock({"stock.n": N * 10}, {"stock.n": "100"}),
    "stock in grams": stock({"stock.wt": WEIGHT * 1e3}, {"stock.wt": "g"}),
    "catch in grams": stock({"catch.wt": CATCH_WEIGHT * 1e3} | NO_CATCH, {"catch.wt": "g"}),
    "NA at an immature age": stock({"mat": of_ages([np.nan, 0.5, 1])}),
    "sexes": stock(split([0.4], [0.6])),
    "iterations, one failed": stock(split(0.5, 1, 3, np.nan)),
    "harvest rates": stock({"harvest": 1 - np.exp(-F)}, {"harvest": "hr"}),
}


@pytest.mark.parametrize("kind", STOCKS)
def test_an_flstock_gives_the_sums_made_by_hand(kind):
    found = read(it=STOCKS[kind])
    assert (found.catch[2020], found.biomass[2020]) == pytest.approx((CATCH, SPAWNERS))
    assert found.unit == "t" and "differs" not in " ".join(found.notes)
    assessed = found.by_age(AgeOptions(ages=(2, 3)))
    assert (assessed.record.f[-1], assessed.record.biomass[-1]) == pytest.approx((0.35, SPAWNERS))
    second = 1000.5 * math.exp(-0.3)
    third = 600 * math.exp(-0.5) + 400 * math.exp(-0.6)
    first_year = assessed.stock().opening
    assert first_year.spawners.item() == pytest.approx(second * 0.5 + third * 2)
    by_age = np.array([1000.5, second, third]) / N.ravel() * CAUGHT * CATCH_WEIGHT.ravel()
    assert first_year.catch.sum() == pytest.approx(by_age.sum())


def test_deaths_before_spawning_and_a_catch_that_disagrees():
    slots = {"harvest.spwn": 0 * F + 0.5, "m.spwn": 0 * F + 0.25, "catch": of_ages([1.25 * CATCH])}
    found = read(it=stock(slots))
    assert found.biomass[2020] == pytest.approx(300 * math.exp(-0.2) + 800 * math.exp(-0.25))
    assert found.catch[2020] == pytest.approx(1.25 * CATCH)
    assert "differs from its numbers times weights, by up to 20%" in " ".join(found.notes)


def test_its_ages_of_f_and_the_reference_points_beside_it_are_read():
    span = reals([2, 3, np.nan], names=texts("minfbar", "maxfbar", "plusgroup"))
    points = reals([[400], [560], [0.25], [9]], ["Blim", "MSYBtrigger", "Fmsy", "Fpa"], [1])
    found = read(run=stock(range=span), refpts=points)
    assert found.references == {"blim": 400, "btrigger": 560, "fmsy": 0.25}
    assert found.f_ages == (2, 3) and "no plus group" in " ".join(found.notes)


def test_one_of_several_stocks_is_asked_for_and_takes_no_loose_points():
    objects = {
        "stocks": listed(cod=stock(), ling=stock(split(2))),
        "points": reals([400], names=texts("Blim")),
    }
    with pytest.raises(Question) as asked:
        read(**objects)
    assert list(asked.value.answers) == ["stocks$cod", "stocks$ling"]
    ling = read("Ling", **objects)
    assert ling.biomass[2020] == pytest.approx(2 * SPAWNERS)
    assert not ling.references and "could be any" in " ".join(ling.notes)


SAM = PEER_FILES.parent / "agency-forecasts" / "north-sea-cod-sam.rds"
OTHERS = [
    ("SAM", "fit.RData", saved(fit=listed(conf=listed(keyLogFsta=reals([0]))))),
    ("SAM", "model.cfg", b"$minAge\n1\n$keyLogFsta\n0 1 2\n"),
    ("WHAM", "fit.RData", saved(fit=listed(parList=listed(log_NAA=reals([1]))))),
    ("Casal2", "mpd.RData", saved(mpd=reals([1], **{"class": texts("casal2MPD")}))),
    ("Casal2", "estimate.log", b"Casal2\nCall: casal2 -e\n\n*derived_quantity[SSB]\n1990 5\n"),
    ("MULTIFAN-CL", "plot-11.par.rep", b"# MULTIFAN-CL Viewer\r\n# 4.0\r\n1990 1991\r\n"),
    ("MULTIFAN-CL", "11.par.gz", gzip.compress(b"# The parest_flags\n0 0 1\n")),
    pytest.param(
        "SAM", SAM.name, None, marks=pytest.mark.skipif(not SAM.exists(), reason="absent")
    ),
]


@pytest.mark.parametrize(("tool", "name", "content"), OTHERS, ids=range(len(OTHERS)))
def test_another_tools_file_is_named_and_pointed_to_the_table_at_age(tool, name, content):
    with pytest.raises(InputError, match=f"from {tool}, .* table at age") as caught:
        gather([File(name, content or SAM.read_bytes())], ReadOptions())
    assert "cut short" not in str(caught.value)


@pytest.mark.parametrize("ending", ["gz", "bz2", "xz", "zip"])
def test_a_packed_report_is_the_same_and_one_cut_short_says_so(ending):
    report = simulated_reports.report()
    packers = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}
    content = packers.get(ending, lambda own: zip_of({"run/Report.sso": own}))(report)
    plain = assessment_in(File("Report.sso", report))
    assert assessment_in(File(f"run.{ending}", content)).biomass == plain.biomass
    with pytest.raises(InputError, match="damaged"):
        gather([File(f"run.{ending}", content[:-200])], ReadOptions())


def test_posteriors_go_with_their_report_beside_it_or_in_its_zip():
    report, draws = simulated_reports.report(), simulated_reports.posteriors(draws=50)
    loose = [File("derived_posteriors.sso", draws), File("Report.sso", report)]
    folder = {file.name: file.content for file in loose} | {"warning.sso": b"None\n"}
    for files in (loose, [File("run.zip", zip_of(folder))]):
        (found,) = assessments_in(files).values()
        assert found.posterior.shape == (2, 50)
    unsampled = File("run.zip", zip_of(folder | {"derived_posteriors.sso": b""}))
    assert assessments_in([unsampled])[unsampled].posterior is None
    with pytest.raises(InputError, match="has its posteriors already"):
        assessments_in([*loose, File("more.sso", simulated_reports.posteriors(draws=30))])


def test_too_many_states_and_too_large_a_file_are_refused(monkeypatch):
    files = [File(f"{at}.csv", table().content) for at in range(13)]
    with pytest.raises(InputError, match=r"13 assessments\. Give at most 12"):
        assessments_in(files)
    with pytest.raises(InputError, match="over the limit of 20 MB"):
        File("Report.sso.gz", bytes(20_000_001))
    monkeypatch.setattr("services.reading.assessments.packed.MOST_OF_A_REPORT", 10**6)
    with pytest.raises(InputError, match="unpacks to over the limit of 1 MB"):
        assessment_in(File("Report.sso.gz", gzip.compress(bytes(10**6 + 1))))
