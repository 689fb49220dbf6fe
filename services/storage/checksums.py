"""A saved table is named by its content, so its name shows whether it is still whole."""

import hashlib
import re
from collections.abc import Mapping

_NAMED = re.compile(r"(?P<stem>[a-z_]+)-[0-9a-f]{10}(?P<ending>\.csv|\.xlsx)")


def name_for(stem: str, ending: str, content: bytes) -> str:
    return f"{stem}-{hashlib.sha256(content).hexdigest()[:10]}{ending}"


def _true_name(name: str, content: bytes) -> str:
    named = _NAMED.fullmatch(name)
    return name_for(named["stem"], named["ending"], content) if named else name


def is_altered(name: str, content: bytes) -> bool:
    """A name with no checksum in it cannot tell."""
    return _true_name(name, content) != name


def renamed(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """A folder that its owner has edited, with each table under the name that it now deserves."""
    names = {name: _true_name(name, content) for name, content in files.items()}
    result = {}
    for name, content in files.items():
        if name.endswith(".toml"):
            for old, new in names.items():
                content = content.replace(old.encode(), new.encode())
        result[names[name]] = content
    return result
