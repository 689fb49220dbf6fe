"""A saved table is named by its content, so its name shows whether it is still whole."""

import hashlib
import re
from collections.abc import Mapping

_DIGITS = 12
# Earlier releases wrote ten digits, and kept that name on a table that its owner had edited.
_NAMED = re.compile(r"(?P<stem>[a-z_]+)-(?P<sum>[0-9a-f]{10}|[0-9a-f]{12})(?P<ending>\.csv|\.xlsx)")


def name_for(stem: str, ending: str, content: bytes) -> str:
    return f"{stem}-{hashlib.sha256(content).hexdigest()[:_DIGITS]}{ending}"


def is_altered(name: str, content: bytes) -> bool:
    """A name with no checksum in it cannot tell."""
    named = _NAMED.fullmatch(name)
    return bool(named and not hashlib.sha256(content).hexdigest().startswith(named["sum"]))


def is_damaged(name: str, content: bytes) -> bool:
    """Of a table in the store: altered, and not perhaps on purpose before it was added."""
    named = _NAMED.fullmatch(name)
    return bool(named and len(named["sum"]) == _DIGITS) and is_altered(name, content)


def _true_name(name: str, content: bytes) -> str:
    named = _NAMED.fullmatch(name)
    if named and is_altered(name, content):
        return name_for(named["stem"], named["ending"], content)
    return name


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
