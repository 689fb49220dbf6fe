"""Writes docs/validation.md: `uv run python -m validation.report`."""

import inspect
import math
import re
import sys
from collections.abc import Callable, Iterable

from models.basics.figures import exact, number

from . import (
    agencies,
    annual,
    banana_prawn,
    calibration,
    coverage,
    delay,
    king_prawn,
    king_prawn_gaps,
    nuts,
    pilbara,
    spr,
    state_space,
    tags,
)
from .figure import PEER_FILES, ROOT, Figure
from .real_stocks.record import real_stocks

Section = Callable[[], Iterable[Figure]]
SECTIONS: tuple[Section, ...] = (
    *annual.SECTIONS,
    *king_prawn.SECTIONS,
    *tags.SECTIONS,
    *banana_prawn.SECTIONS,
    *pilbara.SECTIONS,
    *delay.SECTIONS,
)
PEER_SECTIONS: tuple[Section, ...] = (
    *annual.PEER_SECTIONS,
    *delay.PEER_SECTIONS,
    *state_space.PEER_SECTIONS,
    *agencies.PEER_SECTIONS,
)

_VERDICTS = {True: "yes", False: "**no**", None: ""}
_OPENING = """# Validation

Trynet's results beside figures from outside its code. `uv run --group nuts python -m
validation.report` writes this page in about two hours, and the tests assert every row that
has a tolerance, except the swordfish. Name studies, such as `real_stocks`, to rewrite only those.

**Published** is what the source prints. **Recomputed** comes from a separate implementation on the
same tables. Each has its own verdict, at the same tolerance. Where there are both, the tests
assert the recomputed one, because some published fits stop short of the optimum and some rest on
data that were not published. A **no** under "Meets published" is still a miss. No input is tuned
to meet a figure.
"""


def _digits(figure: Figure) -> int:
    """Enough for a reader to see that the tolerance is met."""
    allowed = figure.within or abs(figure.ours) * (figure.share or 0)
    needed = math.ceil(math.log10(abs(figure.ours) / allowed)) if allowed and figure.ours else 0
    return max(needed, 6 if "likelihood" in figure.label else 4)


def _published_verdict(figure: Figure) -> str:
    if figure.interval and not figure.checked:
        return "in its interval" if figure.inside else "**outside its interval**"
    near = ", but in its interval" * (figure.inside and not figure.meets_published)
    return _VERDICTS[figure.meets_published] + near


def row_of(figure: Figure) -> str:
    published = "" if figure.published is None else exact(figure.published)
    tolerance = f"{figure.share:.1%}".replace(".0%", "%") if figure.share else figure.within or ""
    cells = [
        figure.label,
        published + (" ({}–{})".format(*map(exact, figure.interval)) if figure.interval else ""),
        "" if figure.recomputed is None else exact(figure.recomputed),
        number(figure.ours, _digits(figure)),
        str(tolerance),
        _published_verdict(figure),
        _VERDICTS[figure.meets_recomputed],
    ]
    return f"| {' | '.join(cells)} |"


def _section(section: Section) -> str:
    title, _, about = (inspect.getdoc(section) or "").partition("\n\n")
    head = "| | Published | Recomputed | Trynet | Tolerance | Meets published | Meets recomputed |"
    head += "\n|---|--:|--:|--:|--:|---|---|"
    return "\n".join([f"## {title}\n", f"{about}\n", head, *map(row_of, section()), ""])


STUDIES: dict[str, Callable[[], str]] = {
    "real_stocks": real_stocks,
    "posteriors": state_space.posteriors,
    "against_nuts": nuts.against_nuts,
    "figures": lambda: "\n".join(map(_section, (*SECTIONS, *PEER_SECTIONS))),
    "agencies": lambda: "\n".join(map(_section, agencies.PEER_SECTIONS)),
    "king_prawn_gaps": king_prawn_gaps.readings,
    "calibration": calibration.recovery,
    "tags": tags.recovery,
    "replays": banana_prawn.replays,
    "rainfall": banana_prawn.rainfall,
    "surveys": pilbara.estimator,
    "delay": delay.recovery,
    "moreton_bay": delay.moreton_bay,
    "coverage": coverage.section,
    "spr": spr.recovery,
}


def _by_heading(text: str) -> dict[str, str]:
    parts = re.split(r"^(?=## )", text, flags=re.MULTILINE)[1:]
    return {part.partition("\n")[0]: part.strip() + "\n" for part in parts}


def main() -> None:
    """Name studies to rewrite only their sections."""
    page, names = ROOT / "docs" / "validation.md", sys.argv[1:]
    if unknown := set(names) - set(STUDIES):
        sys.exit(f"There is no study {unknown.pop()}. Choose from: {', '.join(STUDIES)}.")
    if not PEER_FILES.is_dir():
        sys.exit("Set TRYNET_PEER_FILES to the folder of other tools' files that the page names.")
    written = _by_heading("\n".join(STUDIES[name]() for name in names or STUDIES))
    sections = _by_heading(page.read_text(encoding="utf-8")) | written if names else written
    page.write_text("\n".join([_OPENING, *sections.values()]), encoding="utf-8")


if __name__ == "__main__":
    main()
