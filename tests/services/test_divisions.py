"""Zones, sectors and a season, from a user's own table, map and form."""

import io
import json

import numpy as np
import pytest
import shapefile

from models import InputError, build_scenario
from models.assessments.delay.simulated import simulated as simulated_months
from services.reading import File, ReadOptions, gather, interpret
from services.reading.outlines import outlines_in
from services.reading.periods import as_csv
from services.sources import periodic
from services.sources.drafts import Draft
from services.sources.periodic import PeriodsDraft
from services.sources.saving import pointed
from services.storage import fisheries, store
from tests.harness import ROOT
from tests.simulated import BEDS, beds_map, beds_rows, simulated_csv, simulated_rows, workbook

NAMED = {"name": "Bay", "units.catch": "t", "units.effort": "days"}
MONTHLY = periodic.EXAMPLE_FIELDS["months"]
YEARS, CATCH, DAYS = np.transpose(simulated_rows())


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


def table_of(rows):
    return gather([File("beds.xlsx", workbook(Sheet=rows))], ReadOptions(divided=True))


def plain(**fields):
    return Draft(gather([File("bay.csv", simulated_csv())], ReadOptions()), NAMED | fields)


def opened(fishery_id):
    return fisheries.open_fishery(fishery_id).fishery


def test_rows_by_bed_and_sector_make_both_though_one_bed_equals_the_other_two():
    rows = beds_rows()
    rows[1][1:3] = "north bed.", "COMMERCIAL"
    fishery = opened(Draft(table_of(rows), NAMED).save())
    assert fishery.history.catch == pytest.approx(CATCH, abs=0.05)
    assert [each.name for each in fishery.regions] == list(BEDS)
    assert [each.managed for each in fishery.sectors] == [True, False]
    shares = np.outer([0.8, 0.2], list(BEDS.values()))
    assert fishery.division.catch == pytest.approx(shares, abs=1e-3)


@pytest.mark.parametrize(
    ("names", "zones", "sectors"),
    [
        (("north", "south"), ["North", "South"], []),
        (("area 1", "area 2"), ["Area 1", "Area 2"], []),
        (("trawl", "line"), [], ["Trawl", "Line"]),
    ],
)
def test_columns_side_by_side_make_them_too(names, zones, sectors):
    first = np.linspace(0.2, 0.7, len(YEARS))
    columns = [YEARS, *(whole * part for whole in (CATCH, DAYS) for part in (first, 1 - first))]
    heading = ["year", *(f"{role} {name}" for role in ("catch", "effort") for name in names)]
    fishery = Draft(table_of([heading, *np.transpose(columns).tolist()]), NAMED).whole()
    assert [each.name for each in fishery.regions] == (zones or ["Whole fishery"])
    assert [each.name for each in fishery.sectors] == sectors
    assert fishery.division.catch.ravel() == pytest.approx([0.7, 0.3])
    assert fishery.history.effort == pytest.approx(DAYS)


def test_they_can_be_named_on_the_form_and_survive_an_edit():
    typed = {"regions.named": "Top 60%, Tail 40%", "sectors.named": "Recreational 15%"}
    saved = plain(**typed, **{"model.mixing": "5", "levers.limit_percent": "25"}).save()
    fishery = opened(saved)
    assert fishery.division.catch == pytest.approx(np.outer([0.85, 0.15], [0.6, 0.4]))
    scenario = build_scenario(fisheries.open_fishery(saved))
    assert (scenario.mixing, scenario.limit_percent) == (0.05, 25)
    Draft.of_saved(saved).save()
    assert store.earlier_versions(saved) == []


@pytest.mark.parametrize(
    ("path", "typed", "words"),
    [
        ("regions.named", "A 60%, B 60%", "add up to 120%"),
        ("regions.named", "A, A", "Name each once"),
        ("regions.named", ", ".join(f"Z{n}" for n in range(21)), "21 zones, and the limit is 20"),
        ("sectors.named", "A 70%, B 70%", "add up to 140%"),
        ("levers.limit_percent", "300", "limit"),
        ("levers.limit_percent", "60", "Check limit: the limit (60%) must be under the target"),
        ("levers.boats", "lots", "'lots' is not understood"),
        ("name", " ", "a name"),
    ],
)
def test_a_fault_points_at_its_field_and_nothing_is_saved(path, typed, words):
    with pytest.raises(InputError) as caught:
        plain(**{path: typed}).save()
    assert words in str(fault := pointed(caught.value)) and fault.path == path
    assert fisheries.saved_names() == {}


def test_monthly_rows_give_the_season():
    shares, rates = {3: 0.5, 4: 0.3, 5: 0.2}, {3: 1.2, 4: 1.0, 5: 0.5}
    rows = [
        [year, month, catch * share * rates[month], days * share]
        for year, catch, days in simulated_rows()
        for month, share in shares.items()
    ]
    season = Draft(table_of([["year", "month", "catch", "effort"], *rows]), NAMED).whole().season
    assert season.effort_share == {"mar": 50, "apr": 30, "may": 20}
    assert season.relative_catch_rate == {"mar": 1.2, "apr": 1, "may": 0.5}


def zipped_shapes(features):
    parts = {ending: io.BytesIO() for ending in ("shp", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("NAME")
        for each in features:
            writer.poly([each["geometry"]["coordinates"][0]])
            writer.record(each["properties"]["NAME"])
    return store.zip_of({f"maps/beds.{ending}": part.getvalue() for ending, part in parts.items()})


def test_geojson_and_a_shapefile_give_the_same_outlines():
    drawn = beds_map(["South", "Land", "Middle", "North"])
    files = (
        File("a.json", json.dumps(drawn).encode()),
        File("a.zip", zipped_shapes(drawn["features"])),
    )
    ours, theirs = (outlines_in(file, list(BEDS)) for file in files)
    assert ours == theirs and ours["North bed"][:2] == [[150, -23], [151, -23]]


@pytest.mark.parametrize(
    ("content", "words"),
    [(json.dumps(beds_map(["North", "East"])), "no area called 'Middle bed'"), ("[1", "not a map")],
)
def test_a_map_that_does_not_fit_says_why(content, words):
    with pytest.raises(InputError, match=words):
        outlines_in(File("map.json", content.encode()), list(BEDS))


def test_the_command_line_divides_a_table_once_a_lever_names_a_part(trynet, tmp_path):
    (path := tmp_path / "beds.xlsx").write_bytes(workbook(Sheet=beds_rows()))
    assert len(trynet.json("run", path, "--set=futures=20")["by_region"]) == 1
    run = trynet.json("run", path, "--set=futures=20", "--set=effort_by_sector=commercial:0")
    assert list(run["by_region"]) == ["north_bed", "middle_bed", "south_bed"]
    assert run["by_sector"]["commercial"]["catch"]["median"] == 0
    assert run["by_sector"]["recreational"]["catch"]["median"] > 0.2 * CATCH[-1]
    assert len(interpret(table_of(beds_rows())).history.parts) == 6


def by_zone(table):
    columns = {name: [*cells, *cells] for name, cells in table.items()}
    share = np.repeat([0.75, 0.25], len(table["year"]))
    columns |= {name: (share * columns[name]).tolist() for name in ("catch", "effort")}
    return columns | {"Area": np.where(share > 0.5, "Inner", "Outer").tolist()}


def test_months_by_zone_make_zones_of_the_same_stock():
    table = simulated_months(years=8).table
    whole, zoned = (
        fisheries.with_model(PeriodsDraft(File("m.csv", as_csv(each)), MONTHLY).whole())
        for each in (table, by_zone(table))
    )
    assert zoned.fishery.region_ids == ("inner", "outer")
    assert zoned.fishery.division.stock == pytest.approx([0.75, 0.25])
    assert zoned.source.record.catch == pytest.approx(whole.source.record.catch)
    assert zoned.defaults()["effort_cap"] == whole.defaults()["effort_cap"]


def test_a_released_monthly_fishery_takes_a_new_year_and_keeps_its_settings():
    files = {each.name: each.read_bytes() for each in (ROOT / "tests/released/months").iterdir()}
    before = opened(saved := fisheries.add(files))
    fields = periodic.fields_of_saved(saved)
    last = int(max(before.tables["periods"]["year"]))
    rows = "".join(f"{last + 1},{month},50,500\n" for month in range(1, 13))
    more = File("new.csv", f"year,month,catch,effort\n{rows}{last},Dec,1,9".encode())
    after = opened(PeriodsDraft(more, fields, editing=saved).save())
    old, new = (each.tables["periods"]["catch"] for each in (before, after))
    assert new == (*old[:-1], *[50] * 12, 1)
    assert (after.model, after.costs, after.units) == (before.model, before.costs, before.units)
    assert opened(f"{saved}.v1").stamp == before.stamp
    with pytest.raises(InputError, match="Give the same ones"):
        other = File("new.csv", f"year,week,catch,effort\n{last + 2},1,5,5".encode())
        PeriodsDraft(other, fields, editing=saved).save()
