"""The simulated tables that the tutorials use. scripts/examples.py writes all but the bay's."""

from ..reading import File
from ..storage.fisheries import BUNDLED

# By what a user has, as `/data?from=…` names it.
NAMES = {
    "assessment": "simulated-at-age.csv",
    "table": "simulated-bay.csv",
    "lengths": "simulated-lengths.csv",
    "stocks": "simulated-fleets.csv",
}


def example(way: str) -> File:
    return File.at(BUNDLED / "examples" / NAMES[way])
