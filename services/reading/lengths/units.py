"""The unit of length: from a heading, or asked, and checked against the animal's size."""

import re

import numpy as np

from models.length_samples import LengthSamples

from ..columns import word_lists, words_of
from ..table import Question

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}
UNIT_NAMES = {"cm": "Centimetres", "mm": "Millimetres", "in": "Inches"}
_WORDS = word_lists("length_units")
# The large fish of a catch, over L∞. Outside these, the two are not in one unit.
_LIKELY = (0.2, 2.5)
_LARGE_FOR_CM = 150


def unit_in(text: str) -> str:
    if re.search(r"(?i)[(\[_]in[)\]]?$", text):
        return "in"
    return next((unit for unit, known in _WORDS.items() if known & {*words_of(text)}), "")


def large_fish(samples: LengthSamples) -> float:
    """The length that one fish in twenty is over."""
    below = np.cumsum([0, *samples.counts.sum(axis=0)])
    return float(np.interp(0.95 * below[-1], below, samples.edges))


def converted(samples: LengthSamples, unit: str, to: str) -> LengthSamples:
    edges = np.round(samples.edges * MILLIMETRES[unit] / MILLIMETRES[to], 6)
    return LengthSamples(samples.years, edges, samples.counts)


def which_unit(samples: LengthSamples, why: str = "") -> Question:
    return Question(
        f"The larger fish measure about {large_fish(samples):.3g}{why}. What is their unit?",
        "Say which, with --length-unit cm, --length-unit mm or --length-unit in.",
        {name: {"length_unit": unit} for unit, name in UNIT_NAMES.items()},
    )


def could_be_cm(samples: LengthSamples) -> bool:
    return large_fish(samples) < _LARGE_FOR_CM


def suits(samples: LengthSamples, linf: float) -> bool:
    return _LIKELY[0] < large_fish(samples) / linf < _LIKELY[1]
