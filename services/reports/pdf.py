"""PDFs. All text reaches typst as data, so none of it can be taken for markup."""

import json
import lzma
import re
import tempfile
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib
import typst

from .charts import picture
from .paper import HALF_WIDTH, WIDTH, Beside, Block, Charts, Paper

# The first that has a letter sets it. The last is bundled: it is plain, but has every script.
_FONTS = [
    "DejaVu Sans",
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI", "Ebrima"),
    *("PingFang SC", "Arial Unicode MS"),
    *(f"Noto Sans {each}" for each in ("CJK SC", "Thai", "Devanagari", "Bengali", "Tamil")),
    "Unifont",
]
_BEYOND_DEJAVU = re.compile("[^\0-\u04ff\u2000-\u22ff✓✕]")
_SIZES = (8, 7.5, 7, 6.5, 6, 5, 4)  # points
_FIRST_PAGE_SIZES = (9, 8.5, 8, 7.5, 7, 6.5, 6, 5.5, 5)
_LEAST_SIZE = 7.5  # before a barer draft is tried


def pdf(paper: Paper) -> bytes:
    blocks = {name: [*map(_as_data, getattr(paper, name))] for name in ("first_page", "rest")}
    made = _with_typst(typst.compile, vars(paper) | blocks | {"sizes": _FIRST_PAGE_SIZES})
    assert isinstance(made, bytes)
    return made


def first_pages_size(paper: Paper) -> float:
    """The largest type in which it fits, in points."""
    drafts = [[[*map(_as_data, paper.first_page)]]]
    ((_, size),) = _fitted(replace(paper, first_page=[], rest=[]), drafts, _FIRST_PAGE_SIZES)
    return float(size)


def _fitted(blank: Paper, drafts: list[Any], sizes: tuple[float, ...]) -> Any:
    """For each page, the place of the first draft that fits, and its type."""
    facts = vars(blank) | {"drafts": drafts, "sizes": sizes, "least_size": _LEAST_SIZE}
    query = partial(typst.query, selector="<fitted>", field="value", one=True)
    return json.loads(_with_typst(query, facts))


def on_two_pages(blank: Paper, first: list[list[Block]], second: list[list[Block]]) -> Paper:
    """With the first of each page's drafts that fits, in the largest type that suits them both."""
    drafts = [
        [[_as_data(block, is_drawn=False) for block in draft] for draft in page]
        for page in (first, second)
    ]
    (one, size), (two, other_size) = _fitted(blank, drafts, _SIZES)
    return replace(blank, first_page=first[one], rest=second[two], type_size=min(size, other_size))


def _as_data(block: Block, is_drawn: bool = True, width: float = WIDTH) -> dict[str, Any]:
    if isinstance(block, Beside):
        halves = (_as_data(half, is_drawn, HALF_WIDTH) for half in (block.left, block.right))
        return {"kind": block.kind, **dict(zip(("left", "right"), halves, strict=True))}
    if not isinstance(block, Charts):
        return asdict(block)
    size = block.picture_size(width)
    charts = [
        {
            "title": each.title,
            "unit": each.unit,
            "svg": picture(each, "svg", size).decode() if is_drawn else "",
        }
        for each in block.charts
    ]
    return vars(block) | {"charts": charts}


def _with_typst(run: Callable[..., Any], facts: dict[str, Any]) -> Any:
    here = Path(__file__).parent
    text = json.dumps(facts | {"fonts": _FONTS}, ensure_ascii=False, default=asdict)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spare:
        if _BEYOND_DEJAVU.search(text):
            font = lzma.decompress((here / "unifont.otf.xz").read_bytes())
            (Path(spare) / "unifont.otf").write_bytes(font)
        return run(
            str(here / "paper.typ"),
            font_paths=[str(Path(matplotlib.get_data_path()) / "fonts" / "ttf"), spare],
            sys_inputs={"facts": text},
        )
