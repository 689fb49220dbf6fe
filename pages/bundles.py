"""The files of assets/ as one script and one style sheet, which a browser fetches once."""

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from flask import Blueprint, Response, abort

ASSETS = Path(__file__).resolve().parents[1] / "assets"
_TYPES = {"js": "text/javascript", "css": "text/css"}
_A_YEAR = 365 * 86_400

bundles = Blueprint("bundles", __name__)


@dataclass(frozen=True)
class Bundle:
    name: str  # it changes with the content
    content: bytes


@cache
def bundle(ending: str) -> Bundle:
    """In the order of their names, which is the order of Dash's own loading."""
    content = b"\n".join(file.read_bytes() for file in sorted(ASSETS.glob(f"*.{ending}")))
    return Bundle(f"{hashlib.sha256(content).hexdigest()[:12]}.{ending}", content)


@bundles.get("/assets/bundle/<digest>.<ending>")
def send(digest: str, ending: str) -> Response:
    if ending not in _TYPES or bundle(ending).name != f"{digest}.{ending}":
        abort(404, "That file belongs to another version of Trynet. Reload the page.")
    lasting = {"Cache-Control": f"max-age={_A_YEAR}, immutable"}
    return Response(bundle(ending).content, mimetype=_TYPES[ending], headers=lasting)
