"""Short stand-ins for long addresses, so that a code can be scanned from across a hall."""

import hashlib

from models.errors import InputError

from .cache import CachedResults

_GONE = "That code has run out. Ask the presenter to show it again."


def key_of(address: str) -> str:
    """It lasts for as long as the cache keeps it, and is renewed whenever the code is shown."""
    key = hashlib.sha256(address.encode()).hexdigest()[:20]
    CachedResults("links").keep((key,), address)
    return key


def address_of(key: str) -> str:
    def missing() -> str:
        raise InputError(_GONE)

    return CachedResults("links")((key,), missing)
