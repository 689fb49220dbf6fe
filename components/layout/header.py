"""The bar across the top of every page."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import get_asset_url, html
from dash.development.base_component import Component

from models.basics.language import (
    say,
    translated,
)
from models.fishery import Fishery

from .markup import attributes, download, help_button, link


def header(*contents: Component | None) -> Component:
    brand = link([html.Img(src=get_asset_url("logo.svg"), alt=""), "Trynet"], "/", "brand")
    return html.Header([brand, *contents], className="top")


def fishery_header(
    fishery: Fishery,
    year: int,
    names: Mapping[str, str],
    menu: Mapping[str, str],
    path: str,
    may_download: bool,
    language: Component | None = None,
) -> Component:
    """`names` are all the fisheries by id, and `menu` the pages that this one can fill."""
    pages = [
        link(
            translated(title),
            f"{address}?fishery={fishery.id}",
            "keeps-scenario",
            **attributes(aria_current="page" if address == path else "false"),
        )
        for address, title in menu.items()
        if address != "/present"
    ]
    term = "Simulated" if fishery.simulated else "Case study"
    dated: list[Any] = [note := fishery.case_study_note(year), help_button(term)]
    return header(
        dmc.Select(
            id="fishery",
            data=[{"value": key, "label": translated(name)} for key, name in names.items()],
            value=fishery.id,
            allowDeselect=False,
            className="fishery-choice",
            **attributes(aria_label=say("Fishery")),
        ),
        html.Nav(pages, **attributes(data_fishery=fishery.id)),
        html.Div(dated if note else [], className="dated"),
        *(
            [
                html.Button(
                    say("Pin"), id="pin", className="button", title=say("Keep this for Compare")
                )
            ]
            if path == "/explore"
            else []
        ),
        html.Button(say("Copy link"), id="copy-link", className="button"),
        link(say("Present"), f"/present?fishery={fishery.id}", "keeps-scenario button"),
        language,
        *([_link_note(fishery, may_download)] if fishery.saved else []),
    )


def _link_note(fishery: Fishery, may_download: bool) -> Component:
    """assets/navigation.js shows it when the link is copied."""
    words: list[Any] = [say("This link works only on this server, which holds the data.")]
    if may_download:
        zipped = download(say("the fishery as a zip"), f"{fishery.id}.zip")
        said = say(
            "To use it elsewhere, send {zip} too. It is added like any other file.", zip="\0"
        )
        before, after = said.split("\0")
        words += [f" {before}", zipped, after]
    return html.Div(words, id="link-note", role="status")
