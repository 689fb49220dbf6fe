"""A background job on screen. assets/jobs.js keeps it up to date."""

from dash import html
from dash.development.base_component import Component

from models.basics.language import (
    say,
)

from .markup import attributes, button


def progress(job_id: str, state: str, doing: str, then: str) -> Component:
    """When it ends, the browser asks again for `then`: the `answer`, the `page`, or a form."""
    about = attributes(data_job=job_id, data_then=then)
    if state == "running":
        bar = html.Progress(max="1", **attributes(aria_label=say("Progress")))
        news = html.Span(className="doing", **attributes(data_doing=doing))
        cancel = button(say("Cancel"), data_job_action="cancel")
        return html.Div([bar, news, cancel], className="job running", **about)
    why = html.Span(say("Cancelled.") if state == "cancelled" else doing, role="alert")
    again = button(say("Run it again"), data_job_action="forget")
    return html.Div([why, again], className="job", **about)
