"""A briefing as a paper, a deck or a workbook, and the advice sheet. None needs a browser."""

from collections.abc import Sequence
from typing import Any

from models.basics.language import ENGLISH, speaking
from models.evaluation.advice_sheet import AdviceSheet
from models.evaluation.briefing import Briefing

from ..server.version import version
from .paper import Paper, paper_of, with_first_page
from .printable import printable
from .sheet import first_pages, second_pages

__all__ = [
    "DOWNLOADS",
    "FORMATS",
    "PAPERS",
    "SHEETS",
    "TAKE_HOME",
    "render",
    "render_sheet",
    "render_translated",
    "version",
]
FORMATS = {
    "pdf": "Paper (PDF)",
    "docx": "Paper (Word)",
    "pptx": "Slides (PowerPoint)",
    "xlsx": "Numbers (Excel)",
}
PAPERS = ("pdf", "docx")
TAKE_HOME = "html"  # pages/take_home/ makes it, from the dashboard's own parts
DOWNLOADS = FORMATS | {TAKE_HOME: "Take-home file (HTML)"}
SHEETS = {"pdf": "Advice sheet (PDF)", "docx": "Advice sheet (Word)"}


def render(ending: str, briefing: Briefing, runs: Sequence[dict[str, Any]]) -> bytes:
    """`runs` are the options' records. Each format's libraries are slow to import, so they wait."""
    briefing = printable(briefing)
    if ending in PAPERS:
        return _set(ending, paper_of(briefing))
    if ending == "pptx":
        from .slides import deck

        return deck(briefing)
    from .workbook import workbook

    return workbook(briefing, printable(runs))


def render_translated(ending: str, briefing: Briefing, in_english: Briefing) -> bytes:
    """The paper, with its first page in the language that is spoken, as the `briefing` is."""
    with speaking(ENGLISH):
        paper = paper_of(printable(in_english))
    paper = with_first_page(paper, printable(briefing))
    with speaking(ENGLISH):  # for the charts' figures
        return _set(ending, paper)


def render_sheet(ending: str, sheet: AdviceSheet) -> bytes:
    """Word cannot be measured here, so it takes the pages that were fitted for the PDF."""
    from .pdf import on_two_pages

    sheet = printable(sheet)
    blank = Paper(sheet.title, sheet.made_by, "", "")
    return _set(ending, on_two_pages(blank, first_pages(sheet), second_pages(sheet)))


def _set(ending: str, paper: Paper) -> bytes:
    if ending == "pdf":
        from .pdf import pdf

        return pdf(paper)
    from .word import word

    if not paper.opening:
        return word(paper)
    from .pdf import first_pages_size  # Word cannot be measured here, and a translation is longer

    return word(paper, first_pages_size(paper))
