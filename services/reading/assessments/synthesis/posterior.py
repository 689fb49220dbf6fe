"""Stock Synthesis's derived_posteriors.sso: a row for each draw of a run by MCMC."""

import re

import numpy as np

from models.basics.arrays import Floats
from models.errors import InputError

_FEWEST_DRAWS, _MOST_DRAWS = 20, 5000


def is_posterior(content: bytes) -> bool:
    return bool(re.match(rb"\s*Iter\s+Objective_function\s+S[SP]B_Virgin", content[:200]))


def draws_in(content: bytes, year: int) -> Floats:
    """(2, draws): the unfished stock, and that of the year after the data, or else of its last."""
    heading, *lines = filter(bytes.strip, content.splitlines())
    names = heading.decode("latin-1").replace("SPB_", "SSB_").split()
    known = [name for name in (f"SSB_{year + 1}", f"SSB_{year}") if name in names]
    if not known:
        raise InputError(
            f"it has no SSB_{year}. Give the posteriors of the same run as the report."
        )
    places = names.index("SSB_Virgin"), names.index(known[0])
    rows = [line.split() for line in lines[:: -(-len(lines) // _MOST_DRAWS) or 1]]
    if any(len(row) != len(names) for row in rows):
        raise InputError("it is cut short, or its rows differ in length. Give the whole file.")
    draws = np.array([[row[place] for row in rows] for place in places], float)
    if draws.shape[1] < _FEWEST_DRAWS or not (np.isfinite(draws) & (draws > 0)).all():
        raise InputError(f"give at least {_FEWEST_DRAWS} draws, each with a stock above 0.")
    return draws
