"""The Redis that an agency's workers share."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from models.errors import Unavailable

log = logging.getLogger(__name__)

_PATIENCE = 2  # seconds for an answer; and after a failure, before the next try
_LOST = (
    "The server has lost touch with Redis, so long work cannot run. Nothing is lost. Try again "
    "soon, or tell whoever looks after the server."
)
_failed_at: dict[str, float] = {}


def verified(url: str) -> str:
    """With TLS, the certificate and its name are checked, unless the address itself says not to.

    Left to themselves, Celery checks neither, and redis-py before version 6 only the first.
    """
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = dict(parse_qsl(parts.query))
    if options.setdefault("ssl_cert_reqs", "required") == "required":
        options.setdefault("ssl_check_hostname", "true")
    return parts._replace(query=urlencode(options)).geturl()


@cache
def client(url: str) -> Any:
    import redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    once_more = Retry(NoBackoff(), 1)  # for a connection that a restart has closed
    return redis.Redis.from_url(
        verified(url), socket_timeout=_PATIENCE, socket_connect_timeout=_PATIENCE, retry=once_more
    )


@contextmanager
def reached(url: str) -> Iterator[Any]:
    """Raises Unavailable, and at once while Redis is known to be away, so that no lever waits."""
    from kombu.exceptions import OperationalError
    from redis import RedisError

    if time.monotonic() < _failed_at.get(url, -_PATIENCE) + _PATIENCE:
        raise Unavailable(_LOST)
    try:
        yield client(url)
    except (RedisError, OperationalError) as error:
        if url not in _failed_at:
            log.warning("Redis cannot be reached, so levers work but long work does not: %s", error)
        _failed_at[url] = time.monotonic()
        raise Unavailable(_LOST) from None
    _failed_at.pop(url, None)
