"""Other tools' exports, laid out as their public examples are, with invented figures."""

import numpy as np
import pytest

from models import InputError
from services.reading import Question
from tests.services.test_reading import read

YEARS = range(2011, 2017)
CATCH = [900, 1250, 1100, 980, 1420, 760]
SYNTHESIS_330 = """#V3.30.22;_safe;
#C a stock
2011 #_StartYr
2016 #_EndYr
1 #_Nseas
 12 #_months/season
2 #_Nsubseasons (even number, minimum is 2)
1 #_spawn_month
2 #_Nsexes: 1, 2, -1
20 #_Nages
1 #_Nareas
4 #_Nfleets (including surveys)
#_fleet_type fishery_timing area catch_units need_catch_mult fleetname
 1 -1 1 1 0 TRAWL  # 1
 1 -1 1 1 0 LINE  # 2
 3 1 1 2 0 SHELF  # 3
 3 1 1 2 0 YOUNG  # 4
-999 1 1 415.75 0.2
{catches}
-9999 0 0 0 0
1 1 0 0 # TRAWL
2 1 0 0 # LINE
3 1 0 1 # SHELF
4 33 0 0 # YOUNG
2013 7 3 1447 0.3 #_ SHELF
2016 7 3 637.5 0.25 #_ SHELF
2014 7 -3 500 0.3 #_ left out of its fit
2011 7 4 11.5 0.7 #_ YOUNG
-9999 1 1 1 1 # terminator
0 #_N_fleets_with_discard
 2011 7 1 3 0 50 0 0 1 2
999
""".format(
    catches="\n".join(
        f"{y} 1 1 {c - 40} 0.01\n{y} 1 2 40 0.01" for y, c in zip(YEARS, CATCH, strict=True)
    )
)
SYNTHESIS_324 = """#V3.24U
2011 #_styr
2016 #_endyr
1 #_nseas
 12 #_months/season
1 #_spawn_seas
2 #_Nfleet
1 #_Nsurveys
1 #_N_areas
TRAWL%LINE%SHELF
 0.5 0.5 0.5 #_surveytiming_in_season
 1 1 1 #_area_assignments_for_each_fishery_and_survey
 1 1 #_units of catch:  1=bio; 2=num
 0.01 0.01 #_se of log(catch)
2 #_Ngenders
40 #_Nages
 0 0 #_init_equil_catch_for_each_fishery
6 #_N_lines_of_catch_to_read
{catches}
2 #_N_cpue_and_surveyabundance_observations
1 1 0 # TRAWL
2 1 0 # LINE
3 1 0 # SHELF
 2013 1 3 1447 0.3 # SHELF
 2016 1 3 637.5 0.25 # SHELF
0 #_N_fleets_with_discard
999
""".format(catches="\n".join(f" {c - 40} 40 {y} 1" for y, c in zip(YEARS, CATCH, strict=True)))


def lines(head, row):
    return "\n".join([head, *(row(y, c) for y, c in zip(YEARS, CATCH, strict=True))])


@pytest.mark.parametrize("content", [SYNTHESIS_330, SYNTHESIS_324], ids=["3.30", "3.24"])
def test_stock_synthesis(content):
    history = read({"data.ss": content}).history
    assert history.catch.tolist() == CATCH and history.surveys == ("survey SHELF",)
    assert np.nan_to_num(history.indices["survey SHELF"]).tolist() == [0, 0, 1447, 0, 0, 637.5]
    assert history.errors["survey SHELF"][[2, 5]] == pytest.approx([0.3, 0.25])


def test_noaa_landings_of_several_species():
    head = (
        '"Year","State","NMFS Name","Pounds","Metric Tons","Dollars","Confidentiality",'
        '"Collection","Scientific Name","Tsn","Source"'
    )

    def row(year, catch):
        return "\n".join(
            f'"{year}","{state}","{name}","{round(t * 2204.62):,}","{t:,}","{t * 5000:,}",'
            f'"Public","Commercial","{latin}","{code}","AKFIN"'
            for state, name, latin, code, t in [
                ("ALASKA", "CRAB, SNOW", "Chionoecetes opilio", 98428, catch - 15),
                ("OREGON", "CRAB, SNOW", "Chionoecetes opilio", 98428, 15),
                ("ALASKA", "CRAB, KING **", "Paralithodes", 97934, 3000),
            ]
        )

    with pytest.raises(Question, match='--stock "CRAB, SNOW"'):
        read(lines(head, row))
    found = read(lines(head, row), stock="crab, snow")
    assert found.history.catch.tolist() == CATCH and found.units.catch == "t"
    assert not found.history.indices


def test_fishstatj_with_flags_and_units():
    head = (
        '"Country (Name)","ASFIS species (Name)","FAO major fishing area (Name)","Unit (Name)",'
        '"Unit",' + ",".join(f'"[{year}]","S"' for year in [2010, *YEARS])
    )

    def row(country, species, figures, first='0,"..."'):
        cells = ",".join(f'{each},"E"' for each in figures)
        return (
            f'"{country}","{species}","Atlantic, Eastern Central","Tonnes - live weight",'
            f'"Tonnes - live weight",{first},{cells}'
        )

    content = "\n".join(
        [
            head,
            row("Ghana", "Bonga shad", [c - 100 for c in CATCH], '650,""'),
            row("Togo", "Bonga shad", [100] * 6),
            row("Togo", "Round sardinella", [5000] * 6),
            '"Totals - Tonnes - live weight","","","","",' + ",".join(['7000,""'] * 7),
            '"FAO. 2023. Fishery and Aquaculture Statistics."',
        ]
    )
    found = read(content, stock="Bonga shad")
    assert found.history.catch.tolist() == [650, *CATCH] and found.units.catch == "t"


def test_sofia_with_a_total_and_numbered_stocks():
    files = {
        "catch.csv": lines(
            "Year,Panulirus argus,Panulirus argus_2,Lobatus gigas,Total",
            lambda y, c: f"{y},300,{c},0.01,{c + 300.01}",
        ),
        "effort.csv": lines(
            "Year,All,Panulirus argus,Panulirus argus_2,Lobatus gigas",
            lambda y, c: f"{y},437652275.2,16532,{3 * c + y},34",
        ),
    }
    with pytest.raises(Question, match="--stock"):
        read(files)
    history = read(files, stock="Panulirus argus_2").history
    assert history.catch.tolist() == CATCH and history.effort[0] == 3 * 900 + 2011


def test_cmsy_with_its_file_of_settings():
    settings = (
        '"Region","Stock","Name","ScientificName","MinOfYear","MaxOfYear","StartYear","EndYear",'
        '"Bmsy","MSY","last_F","Resilience","r.low","int.yr","q.start","btype","Comment"\n'
    ) + "".join(
        f'"IOTC; CCSBT","{name}","Ling, east","Genypterus blacodes",1950,2016,1950,2016,"NA","NA",'
        f'"NA","Low",0.17,{year},"NA","CPUE","OK 14/06/18."\n'
        for name, year in [("east", 1968), ("west", 1981)]
    )
    catches = lines("Stock,yr,ct,bt", lambda y, c: f"east,{y},{c},{9000 / c}\nwest,{y},5,NA")
    history = read({"Stocks_Catch.csv": catches, "Stocks_ID.csv": settings}, stock="east").history
    assert history.catch.tolist() == CATCH and list(history.indices) == ["bt"]


def test_ices_graphs_of_several_stocks_and_assessments():
    head = (
        "AssessmentKey,AssessmentYear,StockKey,FishStock,StockDescription,SpeciesName,Year,"
        "Low_Recruitment,Recruitment,High_Recruitment,Low_StockSize,StockSize,High_StockSize,"
        "StockSizeDescription,StockSizeUnits,Landings,OfficialLandings,Catches,Discards,IBC,"
        "Unallocated_Removals,CatchesLadingsUnits,FishingPressure,FishingPressureDescription,"
        "Blim,FMSY,MSYBtrigger"
    )

    def row(year, catch, stock="aru.27.5b6a", assessed=2017):
        return (
            f'1{assessed},{assessed},169,{stock},"Argentine, in 5.b",Argentina silus,{year},'
            f"80,{catch // 7},300,5000,{9000 - catch},9900,SSB,tonnes,{catch - 20},{catch - 25},"
            f"{catch},20,,,tonnes,0.{catch},F,3000,0.24,5000"
        )

    content = lines(head, lambda y, c: f"{row(y, c)}\n{row(y, 77, 'aru.27.123a4')}")
    found = read(content, stock="aru.27.5b6a")
    assert found.history.catch.tolist() == CATCH and not found.history.indices
    twice = lines(head, lambda y, c: f"{row(y, c)}\n{row(y, c + 3, assessed=2018)}")
    with pytest.raises(InputError, match="2011 twice"):
        read(twice)


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Треска баренцевоморская", "cp1251"),
        ("Треска баренцевоморская", "koi8-r"),
        ("Треска баренцевоморская", "cp866"),
        ("Śledź bałtycki", "cp1250"),
        ("Γαύρος Αιγαίου", "cp1253"),
        ("Çipura balığı", "cp1254"),
        ("Églefin d'été", "cp1252"),
        ("Camarón del Pacífico", "cp850"),
        ("マイワシ太平洋系群", "cp932"),
    ],
)
def test_a_stock_is_found_by_its_name_in_a_legacy_code_page(name, page):
    content = lines("stock,year,catch", lambda y, c: f"{name},{y},{c}\nother,{y},5")
    assert read(content.encode(page), stock=name).history.catch.tolist() == CATCH
