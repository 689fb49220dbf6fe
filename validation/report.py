"""Writes docs/validation.md: `uv run python -m validation.report`."""

import inspect
import math
import sys
from collections.abc import Callable, Iterable

from models.basics.figures import exact, number

from . import annual, banana_prawn, coverage, delay, king_prawn, pilbara
from .figure import PEER_FILES, ROOT, Figure

Section = Callable[[], Iterable[Figure]]
SECTIONS: tuple[Section, ...] = (
    *annual.SECTIONS,
    *king_prawn.SECTIONS,
    *banana_prawn.SECTIONS,
    *pilbara.SECTIONS,
    *delay.SECTIONS,
)
PEER_SECTIONS: tuple[Section, ...] = (*annual.PEER_SECTIONS, *delay.PEER_SECTIONS)

_OPENING = """# Validation

Trynet's results beside figures from outside its code. `uv run python -m validation.report` writes
this page in about ten minutes, and the tests assert every row that has a tolerance.

**Published** is what the source prints. **Recomputed** comes from a separate implementation on the
same tables. Where there are both, the recomputed value is the one to meet, since published fits
stop a little short of the optimum. No input is tuned to meet a figure.
"""


def _digits(figure: Figure) -> int:
    """Enough for a reader to see that the tolerance is met."""
    allowed = figure.within or abs(figure.ours) * (figure.share or 0)
    needed = math.ceil(math.log10(abs(figure.ours) / allowed)) if allowed and figure.ours else 0
    return max(needed, 6 if "likelihood" in figure.label else 4)


def _row(figure: Figure) -> str:
    published = "" if figure.published is None else exact(figure.published)
    tolerance = f"{figure.share:.1%}".replace(".0%", "%") if figure.share else figure.within or ""
    cells = [
        figure.label,
        f"{published} {figure.published_range}".strip(),
        "" if figure.recomputed is None else exact(figure.recomputed),
        number(figure.ours, _digits(figure)),
        str(tolerance),
        ("yes" if figure.met else "**no**") if figure.checked else "",
    ]
    return f"| {' | '.join(cells)} |"


def _section(section: Section) -> str:
    title, _, about = (inspect.getdoc(section) or "").partition("\n\n")
    head = "| | Published | Recomputed | Trynet | Tolerance | Met |\n|---|--:|--:|--:|--:|---|"
    return "\n".join([f"## {title}\n", f"{about}\n", head, *map(_row, section()), ""])


def main() -> None:
    if not PEER_FILES.is_dir():
        sys.exit("Set TRYNET_PEER_FILES to the folder of other tools' files that the page names.")
    page = "\n".join(
        [
            _OPENING,
            *map(_section, (*SECTIONS, *PEER_SECTIONS)),
            banana_prawn.replays(),
            banana_prawn.rainfall(),
            pilbara.estimator(),
            delay.recovery(),
            delay.moreton_bay(),
            coverage.section(),
        ]
    )
    (ROOT / "docs" / "validation.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
