"""A background job on screen. assets/jobs.js keeps it up to date."""

from typing import Literal

from dash import html
from dash.development.base_component import Component

from .markup import attributes

# What the browser does when the job ends: ask for the page's answer, the page, or a form's.
Then = Literal["answer", "page", "job", "rain", "surveys", "logbook", "periods", "many"]


def progress(job_id: str, state: str, doing: str, then: Then) -> Component:
    def button(text: str, action: str) -> Component:
        return html.Button(text, className="button", **attributes(data_job_action=action))

    about = attributes(data_job=job_id, data_then=then)
    if state == "running":
        bar = html.Progress(max="1", **attributes(aria_label="Progress"))
        news = html.Span(className="doing", **attributes(data_doing=doing))
        return html.Div([bar, news, button("Cancel", "cancel")], className="job running", **about)
    why = html.Span("Cancelled." if state == "cancelled" else doing, role="alert")
    return html.Div([why, button("Run it again", "forget")], className="job", **about)
