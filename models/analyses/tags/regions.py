"""Regions for tags that have only positions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...basics.arrays import Flags, Floats
from ...basics.figures import exact
from .records import Tags

Outline = Sequence[tuple[float, float]]  # degrees east and north


def inside(outline: Outline, east: Floats, north: Floats) -> Flags:
    """A line due east from a point inside crosses the outline an odd number of times."""
    odd = np.zeros(east.shape, bool)
    for (x1, y1), (x2, y2) in pairwise([*outline, outline[0]]):
        if y1 != y2:
            level = (y1 > north) != (y2 > north)
            odd ^= level & (east < x1 + (north - y1) * (x2 - x1) / (y2 - y1))
    return odd


def in_outlines(tags: Tags, outlines: Mapping[str, Outline]) -> Tags:
    within = [inside(each, tags.longitude, tags.latitude) for each in outlines.values()]
    return replace(tags, region=np.select(within, list(outlines), ""))


def in_bands(tags: Tags, parallels: Sequence[float]) -> Tags:
    """Regions between these latitudes."""
    lines = sorted(set(parallels))
    said = [f"{exact(abs(line))}°{'S' if line < 0 else 'N'}" for line in lines]
    between = (f"{one} to {other}" for one, other in pairwise(said))
    names = np.array([f"South of {said[0]}", *between, f"North of {said[-1]}"])
    found = names[np.searchsorted(lines, tags.latitude, "right")]
    return replace(tags, region=np.where(np.isnan(tags.latitude), "", found))
