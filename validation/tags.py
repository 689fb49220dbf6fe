"""Tag-recapture analysis against Courtney et al. (2014), and against simulated tags."""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import expm

from models.analyses.tags import simulated as truth
from models.analyses.tags.analysis import Windows, analyse
from models.analyses.tags.mortality import split
from models.analyses.tags.records import Estimate
from models.analyses.tags.transitions import size_transitions

from .figure import Figure

# Table 21-2's L∞, E[k] and CV, and Table 21-3's columns, from the diagonal down.
_PUBLISHED = {
    "Females": (
        (64, 1.688, 0.46),
        [
            (0.144, 0.646, 0.207, 0.003),
            (0.185, 0.691, 0.124),
            (0.243, 0.701, 0.056),
            (0.325, 0.661, 0.014),
            (0.436, 0.563, 0.001),
            (0.575, 0.425),
            (0.727, 0.273),
            (0.880, 0.120),
            (1,),
        ],
    ),
    "Males": (
        (48, 2.186, 0.53),
        [
            (0.257, 0.672, 0.071),
            (0.355, 0.631, 0.014),
            (0.501, 0.499),
            (0.691, 0.309),
            (0.895, 0.105),
            (1,),
        ],
    ),
}


def tags_size_transitions() -> Iterator[Figure]:
    """Tags: the size-transition matrix

    Table 21-3 of Courtney et al. (2014), worked out from the Weibull growth of their Table 21-2.
    Each figure is the share of a 5 mm class that is in another a month later.
    """
    for sex, (growth, columns) in _PUBLISHED.items():
        edges = 20 + 5.0 * np.arange(len(columns))
        ours = size_transitions(edges, *growth)
        for at, column in enumerate(columns):
            for to, published in enumerate(column, at):
                label = f"{sex}, {edges[at]:.0f} to {edges[to]:.0f} mm"
                yield Figure(label, ours[to, at], published, within=0.02)
                ours[to, at] = 0
        yield Figure(f"{sex}, the largest other cell", ours.max(), 0, within=0.02)


def _recovered(
    seed: int, releases: int = 6000, effort: bool = True, length_cv: float = 0
) -> dict[str, tuple[Estimate, float]]:
    """Each estimate, and its truth. A term that was dropped counts as nil."""
    study = truth.simulated(seed, releases, length_cv)
    found = analyse(study.tags, study.effort if effort else None, Windows())
    pairs = {}
    for sex, fit in found.growth.items():
        limit, k = truth.GROWTH[sex]
        k += truth.PER_DEGREE * (fit.at_latitude - truth.AT_LATITUDE)
        pairs |= {f"L∞, {sex}s": (fit.asymptotic_length, limit), f"k, {sex}s": (fit.k, k)}
    if fit := found.growth.get("female"):
        pairs["CV of k, females"] = (fit.k_cv, truth.K_CV)
        for name, label, true in (
            ("cos", "Season's cosine", truth.COS),
            ("per_degree", "k for each degree", truth.PER_DEGREE),
        ):
            pairs[f"{label}, females"] = (fit.terms.get(name, Estimate(0, 0, 0)), true)
    pairs["Heading, degrees"] = (found.drift.heading, truth.HEADING)
    for leaves, joins in ((0, 1), (1, 2), (2, 1)):
        label = f"Share moving from {leaves + 1} to {joins + 1}"
        pairs[label] = (found.exchange.share(leaves, joins), expm(truth.RATES)[leaves, joins])
    pairs["Z"] = (found.mortality.z, study.z)
    natural = split(found.mortality, None, truth.REPORTING).natural
    return pairs | {"M, given the reporting rate": (natural, truth.NATURAL_MORTALITY)}


def tags_simulated() -> Iterator[Figure]:
    """Tags: known growth, movement and mortality

    One simulated study of 6,000 releases, which is the example on the page. The figure to meet is
    the truth, and the tolerance is four of the estimate's standard errors.
    """
    for label, (ours, true) in _recovered(1).items():
        if "degree," not in label:  # three degrees of coast are too few to show it surely
            yield Figure(label, ours.estimate, recomputed=true, within=4 * ours.se)


def recovery(sets: int = 100) -> str:
    cases = {
        "6,000 releases": {},
        "1,000 releases": {"releases": 1000},
        "No table of effort": {"effort": False},
        "L∞ varies by 5%": {"length_cv": 0.05},
    }
    cells: dict[str, list[str]] = {}
    for case in cases.values():
        studies = [_recovered(seed, **case) for seed in range(1, sets + 1)]
        for label in max(studies, key=len):
            pairs = [study[label] for study in studies if label in study]
            bias = np.median([ours.estimate / true - 1 for ours, true in pairs])
            held = np.mean([ours.low <= true <= ours.high for ours, true in pairs])
            cells.setdefault(label, []).append(f"{bias:+z.0%}, {held:.0%}")
    rows = "\n".join(f"| {label} | {' | '.join(each)} |" for label, each in cells.items())
    return f"""## Tags on simulated data

{sets} simulated studies a column, in which about a quarter of the tags come back. Fishing differs
twofold between regions, and changes with the season. Each cell has the median bias, and the share
of 95% intervals that hold the truth. A term that the fit dropped counts as nil, and as a miss.

| | {" | ".join(cases)} |
|---|{"--:|" * len(cases)}
{rows}
"""


SECTIONS = (tags_size_transitions, tags_simulated)
