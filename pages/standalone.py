"""A page in one file, which opens from disk and may ask nothing of any server."""

import base64
import gzip
import hashlib
import json
import re
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

from components.layout.language import for_scripts
from components.layout.markup import to_html
from models.basics.language import spoken

from .bundles import ASSETS, bundle

_ALWAYS = ("_common.js", "_language.js")
_ENDS_A_SCRIPT = re.compile(r"</script|<!--", re.IGNORECASE)


def standalone(title: str, body: Any, scripts: Sequence[str], may_plot: bool = False) -> bytes:
    """`scripts` are files of assets/. One that `may_plot` is let run the `packed_plotly`."""
    names = sorted({*_ALWAYS, *scripts})
    script = "\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names)
    assert not _ENDS_A_SCRIPT.search(script), "a script in assets/ cannot stand in a page"
    allowed = [script.encode(), *([_plotly()] if may_plot else [])]
    policy = [
        "default-src 'none'",
        f"script-src {' '.join(map(_digest, allowed))}",
        "style-src 'unsafe-inline'",
        "img-src data:",
        "base-uri 'none'",
        "form-action 'none'",
    ]
    page = [
        f'<!doctype html><html lang="{spoken().code}"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{"; ".join(policy)}">',
        '<meta name="viewport" content="width=device-width,initial-scale=1">',
        f'<title>{escape(title)}</title><link rel="icon" href="data:,">',
        f"<style>{bundle('css').content.decode()}</style></head>",
        f'<body class="standalone">{to_html([body, for_scripts()])}',
        f"<script>{script}</script></body></html>",
    ]
    return "\n".join(page).encode()


def packed(contents: object) -> str:
    """As JSON, for `unpacked` in assets/take_home.js."""
    return _packed(json.dumps(contents, separators=(",", ":"), allow_nan=False).encode())


@cache
def packed_plotly() -> str:
    return _packed(_plotly())


def _plotly() -> bytes:
    return (files("plotly") / "package_data" / "plotly.min.js").read_bytes()


def _packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()


def _digest(script: bytes) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script).digest()).decode()}'"
