"""Other tools' assessments, in place of a fit."""

import gzip

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.explore.notes import notes
from models import InputError, build_scenario
from services.reading import File, ReadOptions, assessment_in
from services.results import runs
from services.storage import fisheries
from tests import assessment_files as made
from tests.assessment_files import BIOMASS, CATCH, FILES, SPAWNERS
from tests.simulated import simulated_csv, surplus
from validation.figure import PEER_FILES

PEERS = PEER_FILES / "assessments"


@pytest.fixture
def written(tmp_path):
    def write(name, content=None):
        (tmp_path / name).write_bytes(FILES[name] if content is None else content)
        return tmp_path / name

    return write


@pytest.mark.parametrize("name", [name for name in FILES if name != "stock.RData"])
def test_a_stock_with_no_ages_is_read_and_its_curve_recovered(trynet, written, name):
    path, share = written(name), 1 if name.endswith("rdata") else 0.4
    read = trynet.json("read", path)
    assert read["catch"] == pytest.approx(CATCH)
    assert [*read["assessment"]["biomass"].values()] == pytest.approx(share * BIOMASS)
    assert ("spawning" in read["assessment"]["measure"]) == (share < 1)
    has_shape = "unfished" in read["assessment"]  # without one, Fox stands in for Schaefer
    points = trynet.json("reference", "--accepted", path)
    assert points["msy"] == pytest.approx(100, rel=0.01 if has_shape else 0.1)
    ahead = BIOMASS[-1] + surplus(BIOMASS[-1], 0.4, 1000, 1) - CATCH[-1]
    run = trynet.json("run", path, "--set", "process_error=0")
    assert run["biomass"]["median"][0] == pytest.approx(
        share * ahead, rel=0.03 if has_shape else 0.05
    )
    assert any("no unfished size" in each for each in run["warnings"]) != has_shape
    model = fisheries.with_model(fisheries.load_source([str(path)], ReadOptions(), {})[0])
    shown = notes(runs.appraise(model, build_scenario(model, settings={"futures": 20})))
    assert ("no unfished size" in shown) != has_shape
    if has_shape:
        assert run["depletion"]["median"][0] == pytest.approx(ahead / 1000, rel=0.03)
        assert points["depletion_msy"] == pytest.approx(0.5, abs=0.01)
        assert not any("loosely" in each for each in run["warnings"])


def test_a_curve_that_cannot_follow_the_original_says_so_beside_its_numbers(trynet, written):
    regimes = SPAWNERS * np.exp(0.6 * np.sin(np.arange(len(SPAWNERS)) / 1.5))
    run = trynet.json("run", written("wild.xml", made.ices(regimes)))
    assert "follows it only loosely" in run["provisos"][0]


def test_a_stated_fmsy_holds_the_curve(trynet, written):
    last = f"<Year>{made.YEARS[-1]}</Year>".encode()
    content = made.ices(opening="<FMSY>0.2</FMSY>")
    efforts = [
        trynet.json("reference", written("f.xml", content.replace(last, last + f)))["effort_msy"]
        for f in (b"<FishingPressure>%.2f</FishingPressure>" % each for each in (0.08, 0.2))
    ]
    assert efforts[0] > 1.2 * efforts[1]


def test_the_users_own_table_brings_its_effort_and_must_be_of_the_same_stock(trynet, written):
    table, report = written("own.csv", simulated_csv()), written("Report.sso")
    run = trynet.json("run", table, "--accepted", report)
    assert run["units"]["effort"] == "days" and "spawning biomass" in " ".join(run["notes"])
    rows = [[year, 1000 * catch, 9] for year, catch in zip(made.YEARS, CATCH, strict=True)]
    in_kg = written("kg.csv", simulated_csv(rows))
    assert "in one unit" in trynet.refusal("run", in_kg, "--accepted", report)
    assert "finished assessment" in trynet.refusal("run", table, report)
    assert "takes the place of a fit" in trynet.refusal("run", report, "--shape", "fox")


def a_sequence(length):
    name = made.integers(2, 1, 0x40009, 14) + b"compact_intseq" + made.integers(254)
    return made.integers(238) + name + made.reals([length, 1, 1]) + made.integers(254)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            made.saved(a=made.jabba(), b=made.flstock()),
            'Choose one, as with --stock "a", from: a, b',
        ),
        (made.saved(x=made.reals([1])), "no assessment"),
        (FILES["jabba.rdata"][:900], "cut short"),
        (FILES["Report.sso"][:2000], "cut short"),
        (FILES["ices.xml"][:2000], "cut short"),
        (made.ices(opening="<StockSizeDescription>B/Bmsy</StockSizeDescription>"), "in tonnes"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]>' + FILES["ices.xml"], "not laid out"),
        (gzip.compress(FILES["jabba.rdata"]), "Unpack it"),
        (gzip.compress(bytes(10**6)) * 151, "over the limit of 150 MB"),
        (made.saved(x=a_sequence(1e10)), "over the limit"),
        (made.saved(x=made.integers(21, 2**31 - 1)), "over the limit"),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_with_its_cause(trynet, written, content, said):
    assert said in trynet.refusal("run", written("bad.rdata", content))


@given(name=st.sampled_from(list(FILES)), at=st.floats(0, 0.999), byte=st.integers(0, 255))
def test_a_damaged_file_is_read_or_refused(name, at, byte):
    content = bytearray(gzip.decompress(FILES[name]) if "data" in name.lower() else FILES[name])
    content[int(at * len(content))] = byte
    try:
        found = assessment_in(File(name, bytes(content)))
    except InputError as error:
        assert name in str(error)
    else:
        assert found is None or min(found.biomass.values()) > 0


@pytest.mark.skipif(not PEERS.is_dir(), reason="other tools' files are absent")
@pytest.mark.parametrize(
    ("name", "year", "catch", "biomass", "points"),
    [
        ("example_s1_jabba.rdata", 2017, 76_982.03, 340_602, (1_172_024, 449_579, 83_022)),
        ("Report.sso", 2022, 4024.62, 9552.99, (54_773.8, 13_787.7, 4962.01)),
        ("aru.27.5b6a_2026.xml", 2025, 20_118.05, 104_178, (0, 0, 0)),
        ("ple4.RData", 2017, 124_921.9, 913_289.6, (0, 0, 0)),
    ],
)
def test_real_files_give_their_own_figures(trynet, name, year, catch, biomass, points):
    read = trynet.json("read", PEERS / name)
    found = read["assessment"]
    ours = (read["years"][-1], read["catch"][-1], found["biomass"][str(year)])
    assert ours == pytest.approx((year, catch, biomass), rel=1e-5)
    assert [found.get(key, 0) for key in ("unfished", "bmsy", "msy")] == pytest.approx(points, 1e-5)
    if points[2]:
        assert trynet.json("reference", PEERS / name)["msy"] == pytest.approx(points[2], rel=0.005)
