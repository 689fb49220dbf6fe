"""Who gets in, and what they may do. No server listens: requests go straight to the app."""

import json
import mimetypes
import re
from urllib.parse import quote

import pytest

import app
from services import jobs
from services.server import cache
from services.storage import fisheries, store
from tests import callbacks, harness
from tests.tasks import for_ever

ROOM = {"base_url": "http://192.0.2.1:8050", "environ_base": {"REMOTE_ADDR": "192.0.2.7"}}
LOGBOOK = {"Trynet-Logbook": quote(json.dumps({"name": "x.csv", "options": {}}))}


@pytest.fixture
def site(monkeypatch, tmp_path):
    def with_settings(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"TRYNET_{name.upper()}", value)
        return app.create_app().server

    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    yield with_settings
    monkeypatch.undo()
    app.create_app()  # Dash remembers the last app's prefix


@pytest.fixture
def saved(site):
    text = (fisheries.BUNDLED / "pilbara" / "fishery.toml").read_bytes()
    return fisheries.add({"fishery.toml": text.replace(b"Pilbara fish trawl", b"Private bay")})


def can(client, saved, **visit):
    """What a visitor manages to do, by asking the server directly, whatever their pages offer."""

    def call(body):
        return client.post(callbacks.CALLBACK, json=body, **visit).text

    def act(action):
        call(
            callbacks.order(
                "acted.data", action={"action": action, "fishery": saved, "name": "Private cove"}
            )
        )

    headers = visit.get("headers", {}) | LOGBOOK
    found = {
        "explore": "boat-days" in call(callbacks.for_answer("tiger-prawn")),
        "open a link": "weakest species" in call(callbacks.for_answer(saved)),
        "list": any("Private" in call(callbacks.for_page(page)) for page in ("/", "/explore")),
        "download": client.get(f"/download/{saved}.zip", **visit).status_code == 200,
        "add": "Give your" in call(callbacks.for_page("/data")),
        "upload": "job" in client.post("/logbook", data=b"x", **visit | {"headers": headers}).json,
    }
    act("rename")
    found["change"] = fisheries.saved_names() == {saved: "Private cove"}
    act("delete")
    found["delete"] = not store.saved_ids()
    return {name for name, happened in found.items() if happened}


VISITOR = {"explore", "open a link"}
READER = VISITOR | {"list", "download"}
OWNER = READER | {"add", "upload", "change", "delete"}


@pytest.mark.parametrize(
    ("settings", "visit", "rights"),
    [
        ({}, {}, OWNER),
        ({}, ROOM, VISITOR),
        ({}, {"environ_base": ROOM["environ_base"]}, VISITOR),
        ({}, {"headers": {"X-Forwarded-For": "192.0.2.7"}}, VISITOR),
        ({"url": "https://fish.example.org"}, {}, VISITOR),
        ({"editors": "everyone"}, ROOM, OWNER),
        ({"read_only": "1"}, {}, READER),
        ({"read_only": "1", "editors": "everyone"}, ROOM, READER),
    ],
    ids=[
        "owner",
        "room",
        "room, saying localhost",
        "proxy",
        "public address",
        "everyone",
        "read-only",
        "both",
    ],
)
def test_who_may_do_what(site, saved, settings, visit, rights):
    assert can(site(**settings).test_client(), saved, **visit) == rights


def test_a_visitor_cannot_send_a_file_to_any_form(site):
    server, sent = site(), {"files": [{"name": "x.zip", "content": ""}], "options": {}}
    client, forms = server.test_client(), 0
    for callback in client.get("/_dash-dependencies").json:
        stores = {each["id"] for each in callback["inputs"]}
        if stores & {"given", "rain", "surveys", "periods"} and not callback["clientside_function"]:
            outputs = [
                dict(zip(("id", "property"), o.rsplit(".", 1), strict=True))
                for o in callback["output"].strip(".").split("...")
            ]
            body = {
                "output": callback["output"],
                "outputs": [
                    o | {"id": json.loads(o["id"]) if "{" in o["id"] else o["id"]} for o in outputs
                ]
                if len(outputs) > 1
                else outputs[0],
                "inputs": [each | {"value": sent} for each in callback["inputs"]],
                "state": [
                    [] if "{" in each["id"] else each | {"value": ""} for each in callback["state"]
                ],
                "changedPropIds": [f"{callback['inputs'][0]['id']}.data"],
            }
            assert (
                "cannot be added or changed from here"
                in client.post(callbacks.CALLBACK, json=body, **ROOM).text
            )
            forms += 1
    assert forms == 4


def test_health_says_when_the_store_cannot_be_written(site, tmp_path):
    def health(**settings):
        return site(**settings).test_client().get("/health").json

    assert health() == {"status": "ok", "disk": "ok"}
    assert not list(tmp_path.rglob(".health*"))
    (tmp_path / "fisheries").write_text("No user, not even root, can write inside a file.")
    assert health() == {"status": "degraded", "disk": "unwritable"}
    assert health(read_only="1")["status"] == "ok"


def test_a_password_guards_every_address_but_health(site):
    server = site(password="prawn cocktail")
    client, opened = server.test_client(), set()
    for rule in server.url_map.iter_rules():
        parts = dict.fromkeys(rule.arguments, "x") | {
            "ending": "pdf",
            "kind": "months",
            "action": "cancel",
        }
        path = server.url_map.bind("").build(
            rule.endpoint, {name: parts[name] for name in rule.arguments}
        )
        for method in rule.methods & {"GET", "POST"}:
            if client.open(path, method=method).status_code != 401:
                opened.add(rule.rule)
    assert opened == {"/health", "/sign-in"}
    assert client.post("/sign-in", data={"password": "prawn"}).status_code == 403
    assert (
        client.post(
            "/sign-in?next=//elsewhere.example", data={"password": "prawn cocktail"}
        ).location
        == "/"
    )
    assert client.get("/download/template.csv").status_code == 200
    changed = site(password="another").test_client()
    changed.set_cookie("trynet", client.get_cookie("trynet").value)
    assert changed.get("/download/template.csv").status_code == 401


def test_guessing_is_slowed(site):
    client = site(password="right").test_client()
    codes = [
        client.post("/sign-in", data={"password": guess}).status_code
        for guess in [*"0123456789", "right"]
    ]
    assert codes == [403] * 10 + [429]
    assert client.post("/sign-in", data={"password": "right"}, **ROOM).status_code == 303


@pytest.mark.parametrize(
    ("settings", "host", "status"),
    [
        ({}, "localhost:8050", 200),
        ({}, "[::1]:8050", 200),
        ({}, "192.0.2.1:8050", 200),
        ({}, "elsewhere.example", 400),
        ({}, "localhost.elsewhere.example", 400),
        ({"hosts": "one.example, Two.example"}, "two.example", 200),
        ({"url": "https://fish.example.org/trynet"}, "fish.example.org", 200),
    ],
)
def test_the_host_is_checked(site, settings, host, status):
    assert (
        site(**settings).test_client().get("/explore", headers={"Host": host}).status_code == status
    )


def test_another_sites_page_cannot_post_or_frame(site):
    client = site().test_client()
    assert (
        client.post("/jobs/x/cancel", headers={"Origin": "http://elsewhere.example"}).status_code
        == 403
    )
    assert client.post("/jobs/x/cancel", headers={"Origin": "http://localhost"}).status_code == 200
    for path in ("/", "/download/template.csv", "/download/absent.zip"):
        headers = client.get(path).headers
        policy = dict(part.split(" ", 1) for part in headers["Content-Security-Policy"].split("; "))
        assert policy["frame-ancestors"] == "'none'" and "unsafe" not in policy["script-src"]
        assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == (
            "nosniff",
            "no-store",
        )


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("WORKERS", "2", "TRYNET_REDIS"),
        ("URL", "example.org", "https://"),
        ("READ_ONLY", "maybe", "TRYNET_READ_ONLY"),
    ],
)
def test_a_bad_setting_is_refused_at_the_start(trynet, monkeypatch, name, value, words):
    monkeypatch.setenv(f"TRYNET_{name}", value)
    assert words in trynet.refusal("serve", "--port", 0, "--no-browser")


def test_on_a_full_disk_levers_work_and_changes_are_refused_whole(site, saved):
    client = site().test_client()
    client.post(callbacks.CALLBACK, json=callbacks.for_answer("tiger-prawn"))
    cache.recent.cache_clear()
    renaming = callbacks.order(
        "acted.data", action={"action": "rename", "fishery": saved, "name": "New"}
    )
    with harness.full_disk():
        moved, renamed = (
            client.post(callbacks.CALLBACK, json=body).text
            for body in (callbacks.for_answer("tiger-prawn", "effort_cap=8123"), renaming)
        )
        uploaded = client.post("/logbook", data=b"x" * 99, headers=LOGBOOK).json["fault"]
    assert "8,123" in moved and "File too large" in renamed and "File too large" in uploaded
    assert fisheries.saved_names() == {saved: "Private bay"}
    assert not list(store.folder_of(saved).parent.parent.glob("uploads/*"))


@pytest.mark.parametrize("damage", [b"name = ", b"\xff\x00", b'name = "Half"\nmodel = 3', None])
def test_one_damaged_fishery_hides_no_other_from_the_first_page(site, saved, damage):
    broken = store.folder_of(store.create({"fishery.toml": damage or b""})) / "fishery.toml"
    if damage is None:
        broken.unlink()
    page = site().test_client().post(callbacks.CALLBACK, json=callbacks.for_page("/")).text
    assert all(
        words in page
        for words in ("Explore Private bay", "It cannot be opened", "Download its files")
    )


def test_fisheries_of_one_name_can_be_told_apart(site):
    text = (fisheries.BUNDLED / "pilbara" / "fishery.toml").read_bytes()
    copy = fisheries.add({"fishery.toml": text})
    assert fisheries.offered_names(with_saved=True)[copy] == "Pilbara fish trawl (2)"


def test_a_fishery_from_a_newer_trynet_is_not_called_damaged_or_offered_for_deletion(site):
    store.create({"fishery.toml": b'format = 99\nname = "Later"'})
    page = site().test_client().post(callbacks.CALLBACK, json=callbacks.for_page("/")).text
    assert "needs a newer Trynet" in page and "damaged" not in page and "Delete" not in page


def test_a_visitor_can_cancel_only_what_nobody_else_has_asked_for(site):
    server = site()

    def asked_by(name, *browsers):
        for each in browsers:
            with server.test_request_context(headers={"Cookie": f"trynet-visitor={each}"}, **ROOM):
                job = jobs.submit(name, for_ever)
        return job.id

    visitor = server.test_client()
    visitor.get("/", **ROOM)
    own = visitor.get_cookie("trynet-visitor", "192.0.2.1").value
    started = [asked_by("theirs", "presenter"), asked_by("both", own, "x"), asked_by("own", own)]
    try:
        refused = ["refused" in visitor.post(f"/jobs/{j}/cancel", **ROOM).json for j in started]
        states = [jobs.find(each).state for each in started]
    finally:
        for each in started:
            server.test_client().post(f"/jobs/{each}/cancel")
    assert (refused, states) == ([True, True, False], ["running", "running", "cancelled"])
    assert {jobs.find(each).state for each in started} == {"cancelled"}


def test_scripts_are_sent_as_scripts_whatever_the_registry_says(site):
    for ending in (".js", ".css"):
        mimetypes.add_type("text/plain", ending)
    client = site().test_client()
    named = re.findall(r'(?:src|href)="([^"]+\.(js|css))[?"]', client.get("/").text)
    kinds = {(ending, client.get(path).mimetype.split("/")[1]) for path, ending in named}
    assert kinds == {("js", "javascript"), ("css", "css")}


def test_a_link_to_a_case_study_says_when_its_data_have_changed(site, tiger):
    def problems(stamp):
        asked = callbacks.for_answer("tiger-prawn", f"futures=20&data={stamp}")
        return site().test_client().post(callbacks.CALLBACK, json=asked).text

    assert "data have changed" in problems("0123abcd")
    assert "data have changed" not in problems(tiger.fishery.stamp)
