"""Lengths and trips are read as they were measured, or refused with the row and the remedy."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import InputError
from services.reading import File, Question, ReadOptions, read_history
from services.reading.lengths import HoldsLengths, file_of, grids
from services.reading.lengths.classes import with_years_of
from services.reading.measured import read_measured
from services.reading.table import csv_of
from services.reading.trips import read_trips
from tests.simulated import workbook
from tests.written_lengths import written_lengths

SAMPLES = Path("../shared/length-samples")
FISH = "year,length (cm)\n" + "".join(f"2021,{x}\n" for x in (31, 34, 34, 38, 41, 45, 52))


def read(text, name="fish.csv", **options):
    return read_measured([File(name, text.encode())], ReadOptions(**options)).lengths


def classes(lengths, counts=(5, 9, 7, 4, 2, 1, 1, 1), heading="length"):
    rows = zip(lengths.split(), counts, strict=False)
    return f"year;{heading};count\n" + "".join(f"2021;{x};{n}\n" for x, n in rows)


@settings(max_examples=300)
@given(st.integers(0, 10**6))
def test_known_lengths_are_read_back_however_they_are_written(seed):
    truth = written_lengths(seed)
    samples = read_measured(truth.files, ReadOptions()).lengths.samples
    assert samples.years.tolist() == [*truth.by_year]
    for counts, fish in zip(samples.counts, truth.by_year.values(), strict=True):
        assert counts == pytest.approx(np.histogram(fish, samples.edges)[0])
        assert counts @ samples.middles / counts.sum() == pytest.approx(np.mean(fish), abs=0.2)
    if truth.layout != "classes across":  # which nothing need name as lengths
        with pytest.raises(HoldsLengths, match="--life"):
            read_history(truth.files)


@pytest.mark.parametrize(
    ("text", "edges", "counts"),
    [
        (classes("32.5 37.5 47.5 52.5"), [30, 35, 40, 45, 50, 55], [5, 9, 0, 7, 4]),
        (classes("30-34 35-39 40-44 45+"), [30, 35, 40, 45, 50], [5, 9, 7, 4]),
        (classes("<30 30-35 35-45 45-60"), [25, 30, 35, 45, 60], [5, 9, 7, 4]),
        (classes("(30,35] (35,40] (40,45] (45,50]"), [30, 35, 40, 45, 50], [5, 9, 7, 4]),
        (classes("30 35 45 50", heading="length from"), [30, 35, 40, 45, 50, 55], [5, 9, 0, 7, 4]),
        (
            classes("30 35 40 45", heading="mid length"),
            [27.5, 32.5, 37.5, 42.5, 47.5],
            [5, 9, 7, 4],
        ),
        (classes("31 33 35 38 42 46"), [30, 32, 34, 36, 40, 44, 48], [5, 9, 7, 4, 2, 1]),
        (
            classes("30 32 34 38 42 46", heading="lower length"),
            [30, 32, 34, 38, 42, 46, 50],
            [5, 9, 7, 4, 2, 1],
        ),
    ],
)
def test_classes_with_gaps_open_ends_and_uneven_widths(text, edges, counts):
    samples = read(text).samples
    assert (samples.edges.tolist(), samples.counts.tolist()) == (edges, [counts])


def test_a_lost_heading_or_lost_counts_are_not_read_as_something_else():
    assert read(",2021\n" + "".join(f"{x},{x + 3}\n" for x in (41, 35, 52, 38, 44, 60))) is None
    with pytest.raises(InputError, match="counts no fish"):
        read(classes("32.5 37.5 42.5 47.5", counts=[""] * 4))


def test_what_stands_beside_each_fish_is_no_count():
    sizes = enumerate((41, 35, 52, 38, 44, 60, 33, 47))
    rows = "".join(f"2021-03-{at + 1:02},4,{20 + at},{x}\n" for at, x in sizes)
    assert (
        read(
            "date,hours,trip catch (kg),length (cm)\n" + rows + "2021-03-08,4,27,30"
        ).samples.counts.sum()
        == 9
    )


def test_round_classes_are_asked_about():
    with pytest.raises(Question, match="--classes lower") as asked:
        read(classes("30 35 40 45"))
    lower, middles = (read(classes("30 35 40 45"), **e) for e in asked.value.answers.values())
    assert (lower.samples.edges[0], middles.samples.edges[0]) == (30, 27.5)


@pytest.mark.parametrize("rows", [0, 60_000], ids=["short", "long"])
@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("2021,-4", "has '-4' for a length. Write a length above 0"),
        ("2021,big", "has 'big' for a length. Write a length above 0"),
        ("2021,4500", "has '4500' for a length. Nearly all are under"),
        ("last year,40", "has 'last year' for its year"),
        ("2021,40,5", "has more cells than there are names"),
    ],
)
def test_a_bad_row_is_named(rows, row, said):
    with pytest.raises(InputError, match=f"fish.csv, line {rows + 29} {said}"):
        read(FISH + "2021,40\n" * (rows + 20) + f"{row}\n2021,41\n")


def test_a_long_file_is_read_as_a_short_one_is():
    rng = np.random.default_rng(1)
    rows = [(f"{rng.integers(1, 29)}/3/2021", "Récif", rng.integers(200, 600)) for _ in range(400)]
    top, body = b"Snapper\n\ndate,site,length_mm\n", csv_of(rows)
    short, long = (
        read_measured([file_of("a.csv", top + body * n + b"Total,,9\n")], ReadOptions()).lengths
        for n in (1, 700)
    )
    assert len(body) * 700 > 5e6
    assert (long.unit, long.samples.counts.tolist()) == (
        "mm",
        (700 * short.samples.counts).tolist(),
    )


@pytest.mark.parametrize("site", ["North", '"North\nreef"'])
def test_a_file_that_is_parsed_in_pieces_keeps_every_fish_and_its_line(monkeypatch, site):
    monkeypatch.setattr(grids, "_PIECE_BYTES", 50_000)
    rows = [f"{2020 + at // 20_000},{site},{30 + at // 2000}\n" for at in range(40_000)]
    samples = read("year,site,length (cm)\n" + "".join(rows)).samples
    assert samples.years.tolist() == [2020, 2021]
    assert samples.counts.sum(axis=1).tolist() == [20_000, 20_000]
    assert np.diff(samples.counts @ samples.middles) == pytest.approx([10 * 20_000])
    for bad in ("2021,North,x\n", "2021,North,40,41,42\n"):
        with pytest.raises(InputError, match="line 35002 has" if site == "North" else " has "):
            read("year,site,length (cm)\n" + "".join([*rows[:35_000], bad, *rows[35_000:]]))


@pytest.mark.parametrize("copies", [1, 20_000])
def test_a_thousands_mark_and_a_heading_of_two_lines_lose_no_fish(copies):
    rows = "2021;30,5;1.250\n2021;31,5;980\n2021;32,5;2.000\n2021;33,5;40\n2021;34,5;7\n"
    samples = read('year;"length\n(cm)";count\n' + rows * copies).samples
    assert samples.counts.sum() == pytest.approx(4277 * copies, abs=0.01)


def test_sites_and_sexes_are_pooled_unless_one_is_chosen():
    rows = [f"2021,{30 + at},{'NS'[at % 2]},{'FFM'[at % 3]}\n" for at in range(24)]
    text = "year,length,site,sex\n" + "".join(rows)
    assert {"The sites are pooled: N, S.", "The sexes are pooled: F, M."} <= {*read(text).notes}
    assert read(text).samples.counts.sum() == 24
    assert read(text, site="n", sex="female").samples.counts.sum() == 8
    with pytest.raises(InputError, match=r"no site called 'W'. Choose from: N, S"):
        read(text, site="W")


@pytest.mark.parametrize(
    ("names", "row", "asked"),
    [
        ("year,length,species", lambda x: f"2021,{x},{'AB'[x % 2]}", "2 stocks"),
        ("year,FL,TL", lambda x: f"2021,{x},{x + 2}", "several lengths"),
        ("year,length,Zq", lambda x: f"2021,{x},{x % 7}", "counts the fish"),
        ("Length (cm)", lambda x: f"{x},5", "no column of years"),
    ],
)
def test_what_is_left_open_is_asked_and_any_answer_reads(names, row, asked):
    text = "\n".join([names, *map(row, range(30, 50))])
    with pytest.raises(Question, match=asked) as question:
        read(text)
    assert all(
        read(text, **answer).samples.counts.any() for answer in question.value.answers.values()
    )


def test_a_workbook_gives_lengths_catches_and_trips():
    sheets = {
        "About": [["Reef survey"]],
        "2020": [["TL (mm)"], *([x] for x in range(300, 500, 10))],
        "2021": [["TL (cm)"], *([x] for x in range(30, 50))],
        "Landings": [["year", "catch (t)"], [2019, 12]],
        "Trips": [["fish", "trips"], [0, 4], [3, 2]],
    }
    found = read_measured([File("reef.xlsx", workbook(**sheets))], ReadOptions(classes="middles"))
    samples = found.lengths.samples
    assert samples.counts @ samples.middles / 20 == pytest.approx([395, 395], abs=1)
    assert (found.catches.rows, found.trips) == ([["2019", "12"]], {("", 0): 4, ("", 3): 2})


def test_a_mean_length_beside_catches_is_no_table_of_lengths():
    for name in ("mean length", "length"):
        text = f"year,catch,{name}\n" + "".join(f"{2000 + n},{90 + n},{40 - n}\n" for n in range(9))
        assert read_history([File("a.csv", text.encode())]).history.catch[0] == 90


def test_a_new_year_goes_into_the_saved_classes():
    both = with_years_of(
        read(classes("32.5 37.5 42.5 47.5")).samples, read(FISH.replace("2021", "2022")).samples
    )
    assert both.edges.tolist() == [30, 35, 40, 45, 50, 55]
    assert both.counts.tolist() == [[5, 9, 7, 4, 0], [3, 1, 1.5, 0.5, 1]]


@pytest.mark.parametrize(
    ("text", "trips"),
    [
        ("fish\n0\n2\n2\n5\n", {("", 0): 1, ("", 2): 2, ("", 5): 1}),
        ("Fish caught;Number of trips\n0;7\n2;3\nTotal;10\n", {("", 0): 7, ("", 2): 3}),
        ("sector,fish,trips\nRec,2,7\nTotal,2,7\n", {("Rec", 2): 7}),
        ("trip,sector,anglers,catch\n1,Rec,2,4\n2,rec,3,4\n", {("Rec", 4): 2}),
    ],
)
def test_trips(text, trips):
    assert read_trips(File("a.csv", text.encode())) == trips


def test_a_bad_trip_is_named():
    with pytest.raises(InputError, match=r"line 3 has '-2' for 'fish'. Write a whole number"):
        read_trips(File("a.csv", b"fish\n1\n-2\n"))


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="LBSPR's examples are not in this project")
@pytest.mark.parametrize("name", ["LFreq_MultiYrHead.csv", "LRaw_MultiYrHead.csv"])
def test_the_examples_of_lbspr(trynet, name):
    table = np.genfromtxt(SAMPLES / name, delimiter=",", skip_header=1)
    fish = table[:, 1:].sum(axis=0) if "Freq" in name else np.isfinite(table).sum(axis=0)
    counts = trynet.json("read", SAMPLES / name)["lengths"]["counts"]
    assert [*map(sum, counts.values())] == fish.tolist()
