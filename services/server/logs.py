"""Logs say where a fault was, and never what data it met."""

import logging
import traceback

log = logging.getLogger("trynet")


def log_fault(doing: str, error: BaseException) -> None:
    """An error's own message is left out, since it may quote a user's figures or names."""
    where = "".join(traceback.format_tb(error.__traceback__))
    log.error("%s in %s. Traceback:\n%s", type(error).__name__, doing, where)
