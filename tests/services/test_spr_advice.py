"""SPR from lengths, in `fit`, in Python and on the advice sheet."""

import pytest

import trynet as api
from models import build_scenario, model_for
from models.evaluation.advice import advise
from models.length_samples import TABLE
from services.storage import fisheries
from services.storage.biology import SHARES
from tests import reports


def test_fit_gives_each_years_spr_in_json_in_a_table_and_in_a_frame(trynet):
    by_year = trynet.json("fit", "reef")["by_year"]
    assert list(by_year) == ["2017", "2018", "2021", "2022", "2023", "2024", "2025"]
    assert all(each["spr_low"] < each["spr"] < each["spr_high"] for each in by_year.values())
    frame = api.load("reef").fit().to_frame()
    assert frame.loc[2025, "sl50"] == pytest.approx(by_year["2025"]["sl50"], 1e-3)
    assert f"{by_year['2025']['spr']:.0%}" in trynet("fit", "reef")[1]


def test_the_advice_sheet_says_what_the_lengths_show(trynet, tmp_path):
    trynet.json("advise", "reef", "--set", "rule=spr", "--out", tmp_path / "sheet.pdf")
    first, second = reports.pdf_pages((tmp_path / "sheet.pdf").read_bytes())
    assert "The lengths of 2025 show an SPR of" in first and "Usual target" in first
    assert "SPR, from the newest lengths" in second


def test_with_lengths_alone_last_years_cut_is_not_made_twice():
    reef = fisheries.open_fishery("reef").fishery
    alone = reef.changed(
        **{"history": None, "sectors": (), "costs": None, "levers": {}, "units": SHARES},
        **{"presets": {"status-quo": {"label": "Today"}}, "opening_preset": "status-quo"},
        tables={TABLE: reef.tables[TABLE]},
        record={2025: {"agreed": {"effort": 80}}},
    )
    model = model_for(alone)
    advice = advise(model, build_scenario(model, settings={"rule": "spr"}))
    assert advice.last_limit == 100 and 90 < advice.limit < 100 and not advice.exceptional
