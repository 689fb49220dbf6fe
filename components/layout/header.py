"""The bar across the top of every page."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import get_asset_url, html
from dash.development.base_component import Component

from models.fishery import Fishery

from .markup import attributes, download, help_button, link


def header(*contents: Component) -> Component:
    brand = link([html.Img(src=get_asset_url("logo.svg"), alt=""), "Trynet"], "/", "brand")
    return html.Header([brand, *contents], className="top")


def fishery_header(
    fishery: Fishery,
    year: int,
    names: Mapping[str, str],
    menu: Mapping[str, str],
    path: str,
    may_download: bool,
) -> Component:
    """`names` are all the fisheries by id, and `menu` the pages that this one can fill."""
    pages = [
        link(
            title,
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
            data=[{"value": key, "label": name} for key, name in names.items()],
            value=fishery.id,
            allowDeselect=False,
            className="fishery-choice",
            **attributes(aria_label="Fishery"),
        ),
        html.Nav(pages, **attributes(data_fishery=fishery.id)),
        html.Div(dated if note else [], className="dated"),
        *(
            [html.Button("Pin", id="pin", className="button", title="Keep this for Compare")]
            if path == "/explore"
            else []
        ),
        html.Button("Copy link", id="copy-link", className="button"),
        link("Present", f"/present?fishery={fishery.id}", "keeps-scenario button"),
        *([_link_note(fishery, may_download)] if fishery.saved else []),
    )


def _link_note(fishery: Fishery, may_download: bool) -> Component:
    """assets/navigation.js shows it when the link is copied."""
    elsewhere = [
        " To use it elsewhere, send ",
        download("the fishery as a zip", f"{fishery.id}.zip"),
        " too. It is added like any other file.",
    ]
    words: list[Any] = ["This link works only on this server, which holds the data."]
    return html.Div(words + elsewhere * may_download, id="link-note", role="status")
