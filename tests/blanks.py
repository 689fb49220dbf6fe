"""Finds where a page shows something that is no number, in its words or in its charts."""

import math
import re
from html import unescape

import numpy as np

from components.layout.markup import to_html

# As Python and NumPy write them, even before a unit: "nan%", "$inf", "nanM". "None" is English
# where it is alone in a cell, or starts a sentence.
_NOT_A_NUMBER = re.compile(
    r"(?<![A-Za-z])(?:(?:nan|NaN|inf|Infinity|NaT|undefined)(?:k|M|bn)?(?![A-Za-z])|np\.float)"
    r"|(?:(?<=[\w,] )|(?<=[$€£(−]))None\b|\bNone ?%|\bNone (?:t|kg|days|boats|years?)\b"
)


def blanks(answer):
    """Each as "slot: its words" or "chart/path". A chart gets None for NaN, and draws nothing."""
    found = []
    for name, figure in answer.figures.items():
        found += _in_chart(figure | {"data": list(_flattened(figure["data"]))}, name)
    for name, content in answer.slots.items():
        found += _in_words(unescape(to_html(content)), name)
    return list(dict.fromkeys(found))


def _flattened(traces):
    """Heat maps that lie over each other fill each other's gaps, so they count as one."""
    layers = [each for each in traces if each.get("type") == "heatmap"]
    for trace in traces:
        yield trace | {"z": []} if trace in layers else trace
    for first in layers[:1]:
        blank = np.all([~np.isfinite(np.array(each["z"], float)) for each in layers], axis=0)
        yield {"name": "cells", **{str(first["x"][at]): [None] for at in np.nonzero(blank)[1]}}


def _in_words(text, where):
    for match in _NOT_A_NUMBER.finditer(text):
        yield f"{where}: {text[max(match.start() - 40, 0) : match.end() + 20]}"


def _in_chart(part, path):
    if isinstance(part, dict):
        if "name" in part:
            path += f"/{part['name']}"
        for key, each in part.items():
            if each is not None:  # a setting that is left to Plotly
                yield from _in_chart(each, f"{path}/{key}")
    elif isinstance(part, list | tuple | np.ndarray):
        for each in part:
            yield from _in_chart(each, path)
    elif isinstance(part, str):
        yield from _in_words(part, path)
    elif part is None or not math.isfinite(part):
        yield path
