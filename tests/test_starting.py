"""The server answers its browser while it is still importing, and warms up in another process."""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from werkzeug.test import Client

from pages import dashboard, mantine
from pages.starting import Starting
from services.results import warm_up
from tests.harness import ROOT


def printed_by(program):
    return subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)


def test_the_frame_is_the_whole_sites_page_and_all_else_waits_for_the_whole():
    starting = Starting(dashboard._frame().server)

    def get(path, **headers):
        return Client(starting).get(path, headers=headers)

    def page():
        reply = get("/explore")
        return re.sub(r'"end_id":"[^"]*"', "", reply.text), reply.headers["Content-Security-Policy"]

    early = page()
    scripts = re.findall(r'<script src="([^"]*)"', early[0])
    assert {get(each).status_code for each in scripts} == {200}
    assert get("/explore", Host="elsewhere.example").status_code == 400
    with ThreadPoolExecutor() as pool:
        held = [pool.submit(get, path) for path in ("/_dash-dependencies", "/health")]
        answered_early = wait(held, timeout=0.2).done
        starting.build(lambda: dashboard.create_app().server)
    assert not answered_early
    assert all(json.loads(each.result().text) for each in held)
    assert page() == early


def test_scripts_are_packed_only_for_other_machines():
    client = dashboard.create_app().server.test_client()
    script = re.search(r'src="([^"]*dash_renderer[^"]*)"', client.get("/").text)[1]

    def packing(visitor):
        asked = {"headers": {"Accept-Encoding": "gzip"}, "environ_base": {"REMOTE_ADDR": visitor}}
        return client.get(script, **asked).headers.get("Content-Encoding")

    assert (packing("127.0.0.1"), packing("192.0.2.7")) == (None, "gzip")


def test_the_server_listens_before_the_science_is_imported():
    imported = printed_by("import sys, pages.command, pages.dashboard; print(*sys.modules)").split()
    assert "pages.guard" in imported
    assert not {"models.fishery", "models.scenario", "pages.shell", "rich"} & set(imported)


def test_the_components_that_are_imported_are_those_that_are_used():
    files = [file for folder in ("pages", "components") for file in (ROOT / folder).rglob("*.py")]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    assert set(re.findall(r"\bdmc\.(\w+)", source)) == set(mantine.USED)


@pytest.mark.slow
def test_another_process_fills_the_cache_and_the_page_still_loads_its_kernel(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_CACHE", str(tmp_path))
    assert warm_up.open_apart(["reef"]) == "done"
    printed = printed_by("""
from pages import dashboard, explore, scenario_page
from models.populations.ages import kernel
from models.presets import build_scenario
from services.results import runs
from services.storage import fisheries
def loaded():
    return any(each.stats.cache_hits for each in vars(kernel).values() if hasattr(each, "stats"))
model = fisheries.open_fishery("reef")
opening = build_scenario(model, model.fishery.opening_preset)
print(runs.futures_for(model, [opening], hurry=True) == opening.futures, loaded())
with dashboard.create_app().server.test_request_context():
    scenario_page.respond(explore.PAGE, "/explore", "reef", "fishery=reef", True)
print(loaded())
""")
    assert printed.split() == ["True", "False", "True"]
