"""A stock by age with a reserve. Its groups are those on the open grounds, then those inside."""

from dataclasses import replace

import numpy as np

from ...basics.arrays import Floats
from .dynamics import Dynamics, Move


def on_open_grounds(f: Floats, share: float) -> Floats:
    """On less ground, the same effort makes F / (1 − share). Its last axes are groups and ages."""
    return np.concatenate([f / (1 - share), np.zeros(f.shape)], axis=-2)


def divided(dynamics: Dynamics, share: float, mixing: float) -> Dynamics:
    """Recruits settle evenly over all the grounds, and so do `mixing` of the others each year."""
    assert not dynamics.moves, "only a stock in one area has a reserve"
    (groups, ages), last = dynamics.weight.shape, len(dynamics.m) - 1
    same = ("m", "catch_weight", "landed", "price", "weight", "fecundity", "m_before", "f_before")
    stated = {name: each for name in same if (each := getattr(dynamics, name)) is not None}
    twice = {name: np.concatenate([each, each], axis=-2) for name, each in stated.items()}
    moves = []
    for group in range(groups):
        moves.append(Move(last, group, groups + group, np.full(ages, mixing * share)))
        moves.append(Move(last, groups + group, group, np.full(ages, mixing * (1 - share))))
    return replace(
        dynamics,
        f=on_open_grounds(dynamics.f, share),
        entry=np.hstack([dynamics.entry * (1 - share), dynamics.entry * share]),
        moves=tuple(moves) if mixing else (),
        usual_peak_f=dynamics.peak_f / (1 - share),
        **twice,  # type: ignore[arg-type]
    )


def redrawn(numbers: Floats, before: float, after: float) -> Floats:
    """Once the reserve's share has changed. Ground that changes sides takes its fish along."""
    outside, inside = np.split(numbers, 2) if before else (numbers, 0 * numbers)
    if after > before:
        joining = outside * (after - before) / (1 - before)
    else:
        joining = inside * (after - before) / before
    return np.concatenate([outside - joining, inside + joining]) if after else outside + inside
