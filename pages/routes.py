"""Addresses that are not pages: downloads, and news of background jobs."""

import io
import json
from typing import Any
from urllib.parse import unquote

from dash import get_relative_path
from flask import Blueprint, Response, abort, redirect, request, send_file
from werkzeug.utils import secure_filename

from models.address import PAPER_KEYS, Request, to_query
from models.analyses.logbooks.cleaning import RULES
from models.basics.language import speaking
from models.errors import InputError, Unavailable
from models.evaluation.advice_round import on_the_table
from models.operating_model import OperatingModel
from services import jobs, languages
from services.jobs.health import checks
from services.reading.long_tables import MOST_LONG_BYTES
from services.results import links
from services.results.advice_rounds import advice_round
from services.results.meetings import on_these_options
from services.server import access, load, short_links
from services.sources import examples, logbooks, rain_forecasts
from services.storage import fisheries, meetings, store

from .adding import OTHER_SOURCES
from .reporting import report, sheet

routes = Blueprint("routes", __name__)
_EXAMPLES = {name: source.example for name, source in OTHER_SOURCES.items()}
_EXAMPLES |= {"rainfall": rain_forecasts.example_files, "months": _EXAMPLES["periods"]}

TEMPLATE = """# One row for each year. Give the catch and at least one of effort and cpue.
# Change the years and the units in brackets to your own. Add a column TAC if there is one.
year,catch (t),effort (days),cpue
""" + "".join(f"{year},,,\n" for year in range(2005, 2026))


@routes.get("/download/template.csv")
def template() -> Response:
    return send_file(io.BytesIO(TEMPLATE.encode()), "text/csv", True, "trynet-template.csv")


@routes.get(f"/download/simulated-<any({', '.join(_EXAMPLES)}):kind>.zip")
def example(kind: str) -> Response:
    files = _EXAMPLES[kind]()
    packed = store.zip_of({file.name: file.content for file in files})
    return send_file(io.BytesIO(packed), "application/zip", True, f"simulated-{kind}.zip")


@routes.get("/download/simulated-<name>.csv")
def example_table(name: str) -> Response:
    ways = [way for way, each in examples.NAMES.items() if each == f"simulated-{name}.csv"]
    if not ways:
        abort(404)
    file = examples.example(ways[0])
    return send_file(io.BytesIO(file.content), "text/csv", True, file.name)


@routes.get("/download/<fishery_id>.zip")
def fishery_zip(fishery_id: str) -> Response:
    try:
        place = fisheries.locate(fishery_id)
    except InputError as error:
        abort(404, str(error))
    if place.saved and not access.is_owner():  # the zip holds unused columns and earlier versions
        abort(403, "Only those who look after this server can download its saved fisheries.")
    name = secure_filename(fisheries.saved_names()[place.id] if place.saved else place.id)
    held = meetings.files(place.id).values() if access.is_owner() else ()
    packed = io.BytesIO(store.zipped(place.folder, held))
    return send_file(packed, "application/zip", True, f"{name or 'fishery'}.zip")


def _asked() -> tuple[OperatingModel, Request]:
    query = request.query_string.decode(errors="replace")
    try:
        model = fisheries.open_fishery(request.args.get("fishery", ""))
        asked = links.request_in(model, query)
    except InputError as error:
        abort(404, str(error))
    if asked.problems:
        abort(400, " ".join(asked.problems))
    return model, asked


@routes.get("/download/advice.<any(pdf, docx):ending>")
def advice_file(ending: str) -> Response:
    model, asked = _asked()
    with load.heavy.turn():
        try:
            _, scenario = on_the_table(model, asked.preset, asked.scenario)
            this = advice_round(model, scenario, asked.typed_options)
        except InputError as error:
            abort(400, str(error))
        made = io.BytesIO(sheet(this, ending))
    name = secure_filename(model.fishery.name) or "fishery"
    return send_file(made, as_attachment=True, download_name=f"{name}-advice.{ending}")


@routes.get("/download/report.<any(pdf, docx, pptx, xlsx, html):ending>")
def report_file(ending: str) -> Response:
    model, asked = _asked()
    extras = [each for each in asked.extras(model) if each[0] == "pin"]
    link = access.origin() + get_relative_path(
        f"/compare?{to_query(model, asked.preset, asked.scenario, extras)}"
    )
    with load.heavy.turn(), speaking(languages.for_visitor(asked.view.get("lang", ""))):
        typed = {key: asked.view.get(key, "") for key in PAPER_KEYS}
        verdict = (asked.view.get("weights", ""), asked.view.get("risk_limit"))
        held = on_these_options(model, asked)
        options = asked.options(model)
        made = io.BytesIO(report(model, options, ending, link, verdict, **typed, held=held))
    name = secure_filename(model.fishery.name) or "fishery"
    return send_file(made, as_attachment=True, download_name=f"{name}-options.{ending}")


@routes.post("/logbook")
def logbook() -> dict[str, str]:
    """The file is the body. Its name and options are in a header, which proxies do not log."""
    request.max_content_length = MOST_LONG_BYTES
    try:
        access.must_edit()
        asked = json.loads(unquote(request.headers["Trynet-Logbook"]))
        stream, name = request.stream, str(asked["name"])
        if asked.get("example"):
            (file,) = logbooks.example_files()
            stream, name = io.BytesIO(file.content), file.name
        return {"job": logbooks.in_background(stream, name, dict(asked["options"])).id}
    except InputError as error:
        return {"fault": str(error)}
    except (KeyError, TypeError, ValueError):
        abort(400, "Send a logbook from the Data page.")


@routes.get("/download/logbook/<job_id>/<name>.csv")
def logbook_table(job_id: str, name: str) -> Response:
    try:
        access.must_edit()
        made = logbooks.job(job_id).result
    except InputError as error:
        abort(404, str(error))
    if not (made and made.result) or name not in (*RULES, "all", "yearly"):
        abort(404)
    table = (
        logbooks.yearly_csv(made) if name == "yearly" else logbooks.dropped_lines(made.result, name)
    )
    return send_file(io.BytesIO(table), "text/csv", True, f"logbook-{name}.csv")


@routes.get("/go/<key>")
def short_link(key: str) -> Any:
    with speaking(languages.for_visitor()):
        return redirect(get_relative_path(short_links.address_of(key)))


@routes.get("/health")
def health() -> dict[str, str]:
    """It answers 200 for as long as levers work, so that a lost Redis takes no server away."""
    parts = checks()
    return {"status": "ok" if set(parts.values()) == {"ok"} else "degraded", **parts}


@routes.get("/jobs/<job_id>")
def job_news(job_id: str) -> dict[str, Any]:
    try:
        job = jobs.find(job_id)
    except Unavailable:
        return {}  # the page asks for its answer, which says why
    return (
        {"running": True, "done": job.done, "doing": job.doing}
        if job and job.state == "running"
        else {}
    )


@routes.post("/jobs/<job_id>/<any(cancel, forget):action>")
def job_action(job_id: str, action: str) -> dict[str, Any]:
    if action == "forget":
        jobs.forget(job_id)
    elif not jobs.cancel(job_id):
        return {"refused": "Someone else is waiting for this too"}
    return {}
