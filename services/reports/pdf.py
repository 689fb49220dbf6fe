"""PDFs. All text reaches typst as data, so none of it can be taken for markup."""

import json
import lzma
import re
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import matplotlib
import typst

from models.evaluation.advice import Advice

from .charts import picture, rule_picture
from .paper import Block, Charts, Paper
from .printable import printable

# The first that has a letter sets it. The last is bundled: it is plain, but has every script.
_FONTS = [
    "DejaVu Sans",
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI", "Ebrima"),
    *("PingFang SC", "Arial Unicode MS"),
    *(f"Noto Sans {each}" for each in ("CJK SC", "Thai", "Devanagari", "Bengali", "Tamil")),
    "Unifont",
]
_BEYOND_DEJAVU = re.compile("[^\0-\u04ff\u2000-\u22ff✓✕]")


def pdf(paper: Paper) -> bytes:
    def as_data(block: Block) -> dict[str, Any]:
        if not isinstance(block, Charts):
            return asdict(block)
        charts = [
            {"title": each.title, "unit": each.unit, "svg": picture(each, "svg").decode()}
            for each in block.charts
        ]
        return {"kind": block.kind, "charts": charts}

    blocks = {name: [*map(as_data, getattr(paper, name))] for name in ("first_page", "rest")}
    return _set("paper.typ", vars(paper) | blocks)


def advice_pdf(facts: dict[str, Any], advice: Advice) -> bytes:
    facts = printable(facts)
    return _set("advice.typ", facts | {"svg": rule_picture(advice, facts["axes"]).decode()})


def _set(template: str, facts: dict[str, Any]) -> bytes:
    here, text = Path(__file__).parent, json.dumps(facts | {"fonts": _FONTS}, ensure_ascii=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spare:
        if _BEYOND_DEJAVU.search(text):
            font = lzma.decompress((here / "unifont.otf.xz").read_bytes())
            (Path(spare) / "unifont.otf").write_bytes(font)
        made = typst.compile(
            str(here / template),
            font_paths=[str(Path(matplotlib.get_data_path()) / "fonts" / "ttf"), spare],
            sys_inputs={"facts": text},
        )
    assert isinstance(made, bytes)
    return made
