"""Who may see the list of saved fisheries, and change them."""

import ipaddress
import os
from urllib.parse import urlsplit

from flask import has_request_context, request

from models.errors import InputError

EDITORS = ("local", "everyone", "nobody")


def editors() -> str:
    if (setting := os.environ.get("TRYNET_EDITORS") or "local") not in EDITORS:
        raise InputError(f"TRYNET_EDITORS is '{setting}'. Set it to one of: {', '.join(EDITORS)}.")
    return setting


def may_edit() -> bool:
    """By default, only a browser on the server's own machine.

    The name that it used must be local too, or another site's page could pose as that browser.
    """
    if not has_request_context():
        return True
    if editors() != "local":
        return editors() == "everyone"
    return _is_local(request.remote_addr) and _is_local(urlsplit(f"//{request.host}").hostname)


def must_edit() -> None:
    if not may_edit():
        raise InputError(
            "Fisheries on this server cannot be added or changed from here. "
            "Use the computer that runs Trynet, or ask whoever looks after it."
        )


def _is_local(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False
