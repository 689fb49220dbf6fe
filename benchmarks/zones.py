"""A fishery of many zones and sectors."""

import os
import tempfile
from unittest import mock

from models import build_scenario, performance_of
from services.storage import fisheries
from services.storage.folders import SETTINGS_FILE

from .measure import Result, side_by_side
from .screens import lever_to_paint

_SECTORS = b"""
[[sectors]]
id = "line"
name = "Line"
share = 0.2
costs = { price = 30, days_per_boat = 60 }

[[sectors]]
id = "recreational"
name = "Recreational"
share = 0.1
managed = false
"""


def zoned_lever():
    """The tiger prawn's ten areas, with two sectors beside the trawlers."""
    files = {e.name: e.read_bytes() for e in (fisheries.BUNDLED / "tiger-prawn-areas").iterdir()}
    files[SETTINGS_FILE] = files[SETTINGS_FILE].replace(b"12_675", b"9000") + _SECTORS
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, TRYNET_DATA=folder):
        saved = fisheries.add(files)
        name = "10 zones and 3 sectors"
        yield from lever_to_paint(saved, name, 1.5, None, TRYNET_DATA=folder)


def zones_scale():
    """With 1,000 futures, and a trigger."""
    whole = fisheries.open_fishery("tiger-prawn").fishery

    def run(zones, sectors):
        def named(count):
            return [{"id": f"n{at}", "name": f"N{at}", "share": 1 / count} for at in range(count)]

        model = fisheries.with_model(whole.changed(regions=named(zones), sectors=named(sectors)))
        scenario = build_scenario(model, settings={"trigger": "break-even"})
        return lambda: performance_of(model.simulate(scenario), model.fishery, scenario)

    small, large = side_by_side(run(5, 2), run(20, 8))
    yield Result(
        "Time for 16 times the zones × sectors (20 × 8 against 5 × 2)",
        large / small,
        f"{1000 * large:.0f} ms against {1000 * small:.0f} ms",
        at_most=16,
    )


BENCHMARKS = (zoned_lever, zones_scale)
