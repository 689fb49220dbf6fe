"""Writes each study's page in validation/results/: `uv run python -m validation.report`.

docs/validation.md sums them up, and tests/test_manual.py holds its figures to these pages.
"""

import inspect
import math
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
RESULTS = ROOT / "validation" / "results"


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


def _tolerance(figure: Figure) -> str:
    if figure.share:
        return f"{figure.share:.1%}".replace(".0%", "%")
    return f"{figure.within:.3g}" if figure.within else ""


def row_of(figure: Figure) -> str:
    published = "" if figure.published is None else exact(figure.published)
    cells = [
        figure.label,
        published + (" ({}–{})".format(*map(exact, figure.interval)) if figure.interval else ""),
        "" if figure.recomputed is None else exact(figure.recomputed),
        number(figure.ours, _digits(figure)),
        _tolerance(figure),
        _published_verdict(figure),
        _VERDICTS[figure.meets_recomputed],
    ]
    return f"| {' | '.join(cells)} |"


def _section(section: Section) -> str:
    title, _, about = (inspect.getdoc(section) or "").partition("\n\n")
    head = "| | Published | Recomputed | Trynet | Tolerance | Meets published | Meets recomputed |"
    head += "\n|---|--:|--:|--:|--:|---|---|"
    return "\n".join([f"## {title}\n", f"{about}\n", head, *map(row_of, section()), ""])


def _figures(*sections: Section) -> Callable[[], str]:
    return lambda: "\n".join(map(_section, sections))


STUDIES: dict[str, Callable[[], str]] = {
    "real_stocks": real_stocks,
    "posteriors": state_space.posteriors,
    "against_nuts": nuts.against_nuts,
    "against_jabba": _figures(*state_space.PEER_SECTIONS),
    "annual": _figures(*annual.SECTIONS, *annual.PEER_SECTIONS),
    "coverage": coverage.section,
    "agencies": _figures(*agencies.PEER_SECTIONS),
    "spr": spr.recovery,
    "king_prawn": _figures(*king_prawn.SECTIONS),
    "king_prawn_gaps": king_prawn_gaps.readings,
    "calibration": calibration.recovery,
    "tag_figures": _figures(*tags.SECTIONS),
    "tags": tags.recovery,
    "banana_prawn": _figures(*banana_prawn.SECTIONS),
    "replays": banana_prawn.replays,
    "rainfall": banana_prawn.rainfall,
    "pilbara": _figures(*pilbara.SECTIONS),
    "surveys": pilbara.estimator,
    "delay_figures": _figures(*delay.SECTIONS, *delay.PEER_SECTIONS),
    "delay": delay.recovery,
    "moreton_bay": delay.moreton_bay,
}


def write(name: str, results: str) -> None:
    opening = (
        f"`python -m validation.report {name}` writes this page. "
        "[Validation](../../docs/validation.md) sums up every study."
    )
    (RESULTS / f"{name}.md").write_text(f"{opening}\n\n{results.strip()}\n", encoding="utf-8")


def main() -> None:
    """Name studies to run only those."""
    names = sys.argv[1:]
    if unknown := set(names) - set(STUDIES):
        sys.exit(f"There is no study {unknown.pop()}. Choose from: {', '.join(STUDIES)}.")
    if not PEER_FILES.is_dir():
        sys.exit("Set TRYNET_PEER_FILES to the folder of other tools' files that the studies name.")
    for name in names or STUDIES:
        write(name, STUDIES[name]())


if __name__ == "__main__":
    main()
