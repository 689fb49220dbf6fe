"""Stand-ins for long addresses, which can be scanned or typed from across a hall.

They are kept with the results, in the bounded cache, so they outlast a restart and every worker
has them. Each is renewed whenever it is shown.
"""

import hashlib

from models.basics.language import say
from models.errors import InputError

from .cache import CachedResults
from .rates import Rate

_LETTERS = "bcdfghjkmnpqrstvwxz"  # they spell no word, and none is taken for another
_TYPED_LETTERS = 8
# A link is the key to a saved fishery, so a code that is short enough to type must not be guessed.
_misses = Rate(60)  # among all callers


def key_of(address: str) -> str:
    """For a QR code."""
    return _kept(hashlib.sha256(address.encode()).hexdigest()[:20], address)


def typed_key_of(address: str) -> str:
    """It is the long key, if another address has these letters already."""
    digest = hashlib.sha256(address.encode()).digest()[-_TYPED_LETTERS:]
    key = "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest)
    return _kept(key, address) if _found(key) in (None, address) else key_of(address)


def address_of(key: str) -> str:
    is_typed = len(key) == _TYPED_LETTERS
    if is_typed and _misses.is_spent("anyone"):
        raise InputError(say("Too many wrong addresses were typed. Scan the code, or wait."))
    if address := _found(key.lower()):
        return address
    if is_typed:
        _misses.count("anyone")
    raise InputError(say("That code is mistyped or has run out. Ask the presenter to show it."))


def _kept(key: str, address: str) -> str:
    CachedResults("links").keep((key,), address)
    return key


def _found(key: str) -> str | None:
    def missing() -> str:
        raise KeyError(key)

    try:
        return CachedResults("links")((key,), missing)
    except KeyError:
        return None
