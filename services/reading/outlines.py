"""Zones' outlines, from GeoJSON or a zipped shapefile."""

import io
import json
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from models.errors import InputError

from .cells import MOST_BYTES, File
from .columns import WORDS, words_of
from .workbook import unpacked

_MOST_POINTS = 150  # of one outline, which is only a sketch
Outline = list[list[float]]


def outlines_in(file: File, zones: Sequence[str]) -> dict[str, Outline]:
    """Each zone's largest shape. Any of a shape's properties may hold the zone's name."""
    try:
        shapes = []
        for each in _features(file):
            if each.get("geometry"):
                names = [str(value) for value in (each.get("properties") or {}).values()]
                shapes.append((names, _rings(each["geometry"])))
    except InputError:
        raise
    except Exception:  # a damaged file can raise nearly anything
        raise InputError(
            f"{file.name} is not a map that Trynet can open. Give GeoJSON, or a zip that holds a "
            "shapefile's .shp and .dbf."
        ) from None
    found = {}
    for zone in zones:
        rings = [ring for names, own in shapes if _key(zone) in map(_key, names) for ring in own]
        if not rings:
            known = dict.fromkeys(name[:30] for names, own in shapes for name in names if own)
            raise InputError(
                f"{file.name} has no area called '{zone}'. Name its shapes as the zones are named. "
                f"It has: {', '.join(list(known)[:12]) or 'no named areas'}."
            )
        largest = max(rings, key=lambda ring: float(np.prod(np.ptp(ring, axis=0))))
        found[zone] = largest[:: -(-len(largest) // _MOST_POINTS)]
    east = np.concatenate([ring[:, 0] for ring in found.values()])
    if np.abs(east).max() <= 180 and np.ptp(east % 360) < np.ptp(east) - 1:  # across the date line
        found = {zone: np.c_[ring[:, 0] % 360, ring[:, 1]] for zone, ring in found.items()}
    return {zone: ring.round(4).tolist() for zone, ring in found.items()}


def _key(name: str) -> list[str]:
    """`North bed` is `NORTH`."""
    words = words_of(name.removesuffix(".0"))
    return [word for word in words if word not in WORDS["zone"]] or words


def _features(file: File) -> list[Any]:
    if not file.content.startswith(b"PK\3\4"):
        stated = json.loads(file.content)
        return list(stated["features"]) if "features" in stated else [stated]
    import shapefile

    files = unpacked(file.name, file.content, 4 * MOST_BYTES)
    parts = {name.casefold(): part for name, part in files.items() if "__MACOSX" not in name}
    stem = next(name[:-3] for name in parts if name.endswith(".shp"))
    shapes, names = (io.BytesIO(parts[stem + ending]) for ending in ("shp", "dbf"))
    encoding = "cp1252" if b"1252" in parts.get(stem + "cpg", b"") else "utf-8"
    with warnings.catch_warnings(action="ignore"):
        reader = shapefile.Reader(
            shp=shapes, dbf=names, encoding=encoding, encodingErrors="replace"
        )
        return [each.__geo_interface__ for each in reader.iterShapeRecords()]


def _rings(geometry: Any) -> list[Any]:
    polygons = {
        "Polygon": [geometry.get("coordinates")],
        "MultiPolygon": geometry.get("coordinates"),
    }
    rings = [np.array(each[0], dtype=float)[:, :2] for each in polygons.get(geometry["type"], [])]
    return [ring for ring in rings if len(ring) > 2 and np.isfinite(ring).all()]
