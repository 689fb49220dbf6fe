"""Who may see the list of saved fisheries, and change them; and how others get here."""

import ipaddress
import os
import socket
from urllib.parse import urlsplit

from flask import current_app, has_request_context, request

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


def address_for_phones() -> str | None:
    """This server as others in the room can reach it, or None if it listens only to itself."""
    if not has_request_context():
        return None
    listening, asked = current_app.config.get("LISTENING_ON"), urlsplit(request.host_url)
    if not _is_local(asked.hostname):
        return request.host_url.rstrip("/")
    if listening in ("0.0.0.0", "::"):
        listening = _own_address()
    if not listening or _is_local(listening):
        return None
    return (
        f"{asked.scheme}://{f'[{listening}]' if ':' in listening else listening}:{asked.port or 80}"
    )


def _own_address() -> str | None:
    """Wired and wireless networks come before those that containers and tunnels make."""
    import psutil

    states = psutil.net_if_stats()
    found = [
        (not name.casefold().startswith(("e", "w")), each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if each.family == socket.AF_INET and name in states and states[name].isup
        if not _is_local(each.address) and not each.address.startswith("169.254.")
    ]
    return min(found)[1] if found else None
