"""The screen that takes a hall's phones to the options."""

from typing import NamedTuple

import segno
from dash import html
from dash.development.base_component import Component

from models.basics.language import say

from .screens import slide


class PhoneLink(NamedTuple):
    scanned: str
    typed: str  # opens the same page


def code_and_address(link: PhoneLink) -> list[Component]:
    code = segno.make(link.scanned, error="l").svg_data_uri(border=4, light="white")
    image = html.Img(src=code, alt=say("QR code for {link}", link=link.scanned), className="qr")
    # Translators: an address follows it.
    how = say("Join the same wi-fi, and scan this or go to")
    return [image, html.P([f"{how} ", html.Strong(link.typed, className="typed-address")])]


def to_phones(link: PhoneLink, has_boats: bool) -> Component:
    title = say("What it means for your own boat") if has_boats else say("Try it on your phone")
    return slide(title, *code_and_address(link))
