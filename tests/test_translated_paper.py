"""The paper's first page is in the language that is spoken, and the rest in English."""

import io
import re
from dataclasses import replace

import docx
import pytest

from components.compare.briefing import briefing
from models import build_scenario
from models.basics.language import speaking
from models.evaluation.options import Option, with_status_quo
from models.evaluation.worlds import Verdicts
from pages.reporting import report
from services.reports.paper import Table, paper_of
from services.results import runs
from services.storage import fisheries
from tests import reports as read
from tests.pseudo import english_in, pseudo

FEW = {"futures": "50", "years": "5"}
MOVED = {
    "tiger-prawn": {
        "effort_cap": "2001:9000,2004:11000",
        "closures": "all:mar-apr",
        "buyback_boats": "20",
        "buyback_cost": "4000000",
        "fuel_percent": "30",
    },
}
NAMES = ("Fmsy", "Blim", "Btrigger", "ICES", "MSY", "SPR", "Trynet", "cm", "mm")


def options_of(model, moved):
    own = Option("", "status-quo", build_scenario(model, "status-quo", FEW | moved))
    presets = [
        Option(preset.label, key, build_scenario(model, key, FEW))
        for key, preset in model.fishery.presets.items()
    ]
    return with_status_quo(model, [*presets[:3], own])


def words_on(blocks):
    for block in blocks:
        if isinstance(block, Table):
            cells = (cell for row in (block.headings, *block.rows) for cell in row)
            yield from (f"{cell.text} | {cell.small}" for cell in cells)
        else:
            yield f"{block.label} {block.text}"


@pytest.mark.parametrize("name", MOVED)
def test_no_english_is_left_on_the_first_page(name):
    model = fisheries.open_fishery(name)
    options = options_of(model, MOVED[name])
    verdicts = Verdicts.of(runs.trials(model, [each.scenario for each in options]))
    with speaking(pseudo()):
        paper = paper_of(briefing(model, runs.compare(model, options), verdicts, "1", ""))
    text = " | ".join([*words_on(paper.first_page), paper.footer, paper.link_text])
    assert english_in(text, [*NAMES, model.fishery.stamp]) == []


def test_there_is_a_row_for_early_closures_only_where_something_can_close(tiger):
    def has_the_row(**moved):
        option = Option("", "status-quo", build_scenario(tiger, "status-quo", FEW | moved))
        comparison = runs.compare(tiger, with_status_quo(tiger, [option]))
        table = briefing(tiger, comparison, None, "1", "").table
        return "Years closed early" in [row.label for row in table]

    assert not has_the_row(effort_cap="9000") and has_the_row(trigger="150")


def longer(language):
    """By a third, with accents and France's narrow space between thousands."""

    def padded(form):
        return form + " ñçãé" * (len(re.sub(r"\{\w+\}", "", form)) // 15)

    messages = {key: [*map(padded, forms)] for key, forms in language.messages.items()}
    return replace(language, messages=messages, thousands_mark="\u202f", is_by_machine=True)


def test_a_longer_first_page_fits_and_all_else_is_as_it_is_in_english(tiger):
    options, language = options_of(tiger, MOVED["tiger-prawn"]), longer(pseudo())
    english = {each: report(tiger, options, each, "") for each in ("pdf", "pptx")}
    with speaking(language):
        pdf, word, deck = (report(tiger, options, each, "") for each in ("pdf", "docx", "pptx"))
    first, *rest = read.pdf_pages(pdf)
    assert rest == read.pdf_pages(english["pdf"])[1:]
    assert read.deck_text(deck) == read.deck_text(english["pptx"])
    notes = ("Translated by machine.", "The pages after this one are in English.")
    for text in (first, read.word_text(word)):
        assert all(language.messages[note][0][:12] in text for note in notes)
    assert "ñçãé" in first and b"Unifont" not in pdf
    title, *_, last = (e for e in docx.Document(io.BytesIO(word)).paragraphs if e.runs)
    assert [each._p.xpath(".//w:lang/@w:val") for each in (title, last)] == [["es"], []]
