"""A briefing as a paper in PDF or Word, a deck or a workbook. None needs a browser or a network."""

from collections.abc import Sequence
from typing import Any

from models.evaluation.briefing import Briefing

from ..server.version import version
from .paper import paper_of
from .printable import printable

__all__ = ["FORMATS", "render", "version"]
FORMATS = {
    "pdf": "Paper (PDF)",
    "docx": "Paper (Word)",
    "pptx": "Slides (PowerPoint)",
    "xlsx": "Numbers (Excel)",
}


def render(ending: str, briefing: Briefing, runs: Sequence[dict[str, Any]]) -> bytes:
    """`runs` are the options' records. Each format's libraries are slow to import, so they wait."""
    briefing = printable(briefing)
    if ending == "pdf":
        from .pdf import pdf

        return pdf(paper_of(briefing))
    if ending == "docx":
        from .word import word

        return word(paper_of(briefing))
    if ending == "pptx":
        from .slides import deck

        return deck(briefing)
    from .workbook import workbook

    return workbook(briefing, printable(runs))
