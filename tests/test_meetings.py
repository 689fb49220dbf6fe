"""Saved meetings and their ballots. No server listens: requests go straight to the app."""

import re
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from urllib.parse import urlencode, urlsplit

import pytest

import app
from models.address import from_query, split_query
from models.ballot import Tally, check_signs
from services.results import meetings
from services.results.meetings import Held
from services.storage import ballots, fisheries, store
from services.storage import meetings as files
from tests import callbacks, council, harness
from tests.reports import pdf_pages

ROOM = {"base_url": "http://192.0.2.1:8050", "environ_base": {"REMOTE_ADDR": "192.0.2.7"}}
PINS = [
    "status-quo;name=As now",
    "status-quo;catch_cap=180;name=<b>A cut</b>",
    "status-quo;catch_cap=2026:100,2028:220;name=Steps",
]
OPTIONS = urlencode([("futures", 40), ("question", "Which?"), *(("pin", pin) for pin in PINS)])


@pytest.fixture(scope="module")
def site():
    return app.create_app().server


class Chair:
    def __init__(self, site, fishery, query=OPTIONS):
        self.site, self.fishery, self.query = site, fishery, f"fishery={fishery}&{query}"

    def call(self, body, **visit):
        reply = self.site.test_client().post(callbacks.CALLBACK, json=body, **visit)
        (output,) = reply.json["response"].values()
        return output["data"]

    def do(self, deed, visit=None, **more):
        order = {"action": "meeting", "deed": deed, "fishery": self.fishery, "query": self.query}
        return self.call(callbacks.order("acted.data", action=order | more), **(visit or {}))

    def save(self):
        asked = split_query(urlsplit(self.do("save")["go"]).query)
        return Held.read(asked["fishery"], asked["meeting"])

    def edit(self, held, **fields):
        return self.do("edit", key=held.key, fields=fields)

    def sees(self, address, **visit):
        path, _, query = address.partition("?")
        wanted = {"path": path, "fishery": split_query(query)["fishery"], "query": query}
        slots = self.call(callbacks.order("answer.data", wanted=wanted), **visit)["slots"]
        return {name: unescape(re.sub("<[^>]+>", " ", text)) for name, text in slots.items()}

    def phone(self, token):
        client = self.site.test_client()
        client.get(f"/vote/{token}", **ROOM)
        return lambda ranking, **more: client.post(
            f"/vote/{token}", json={"ranking": ranking, **more}, **ROOM
        )


@pytest.fixture
def chair(site, tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    return Chair(site, council.saved())


@pytest.fixture
def voting(chair):
    chair.do("open")
    return chair.save()


def problem(reply):
    return unescape(reply["slots"]["meeting-problem"])


def now(held):
    return Held.read(held.fishery, held.key)


def on_disk(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_a_meeting_reopens_as_it_was_and_offers_todays_data(chair):
    held = chair.save()
    assert [each.limit for each in held.meeting.seen.options] == [250, 180, None]
    table = chair.sees(f"/compare?{chair.query}")["table"]
    assert all(figure in table for each in held.meeting.seen.options for figure in each.figures)
    before = chair.sees(held.address)["kept"]

    assert "go" in chair.edit(held, option=["1", ""], limit=["180", ""], words=["To rebuild", ""])
    entry = fisheries.open_fishery(held.fishery).fishery.record[2026]
    assert (entry.agreed, entry.reason) == ({"catch": 180}, "To rebuild")
    council.add_year(held.fishery, 2026, 590, council.IN_2026)

    shown = chair.sees(held.address)
    assert shown["kept"] == before and "limit agreed for 2026 is 180 t" in shown["basis"]
    assert (
        chair.sees(f"/compare?{meetings.query_then(*meetings.as_it_was(held))}")["table"] == table
    )
    today = from_query(fisheries.open_fishery(held.fishery), meetings.on_todays_data(held))
    assert not today.problems
    assert [each.scenario.catch_cap for each in today.pins] == [180, 180, "2027:100,2028:220"]
    assert "To rebuild" in chair.sees(f"/advice?fishery={held.fishery}&futures=20")["record"]


def test_a_meeting_travels_in_the_zip_with_its_data(chair, site):
    chair.do("hands", counts=["2", "5", ""])
    held = chair.save()
    council.add_year(held.fishery, 2026, 590, council.IN_2026)
    copy = fisheries.add_zip(
        "ling.zip", site.test_client().get(f"/download/{held.fishery}.zip").data
    )
    moved = Held.read(copy, held.key)
    assert moved.meeting == held.meeting and Tally.of(moved.answers, 3).first == (2, 5, 0)
    assert meetings.as_it_was(moved)[0].fishery.stamp == held.meeting.seen.data


def test_a_case_studys_meeting_is_private_and_goes_with_the_copy_that_a_limit_makes(chair, site):
    chair = Chair(site, "tiger-prawn", "futures=20&question=Secret")
    held = chair.save()

    def zipped(**visit):
        content = site.test_client().get("/download/tiger-prawn.zip", **visit).data
        return [name for name in store.unzipped("x.zip", content) if "meeting" in name]

    assert held.fishery == "tiger-prawn" and zipped() and not zipped(**ROOM)
    assert "Secret" in chair.sees("/compare?fishery=tiger-prawn&futures=20")["meetings"]
    assert not chair.sees("/compare?fishery=tiger-prawn&futures=20", **ROOM)["meetings"]
    assert problem(chair.edit(held, limit=["lots", ""])) and len(store.saved_ids()) == 1
    copy = split_query(urlsplit(chair.edit(held, limit=["9,000", ""])["go"]).query)["fishery"]
    assert fisheries.open_fishery(copy).fishery.record[2000].agreed == {"effort": 9000}
    assert meetings.as_it_was(Held.read(copy, held.key)) and not files.files("tiger-prawn")


def test_two_editors_lose_nothing(chair):
    held = chair.save()
    changes = [
        lambda: chair.edit(held, recommendation=["Cut", ""]),
        lambda: chair.edit(held, words=["Agreed", ""]),
        *(lambda n=n: chair.do("hands", sector=n, counts=["1", "", ""]) for n in range(4)),
    ]
    with ThreadPoolExecutor(6) as editors:
        list(editors.map(lambda change: change(), changes))
    meeting = now(held).meeting
    assert (meeting.recommendation, meeting.decision.words) == ("Cut", "Agreed")
    assert meeting.ballot.counted_by_hand == 4
    assert "is now: Cut" in problem(
        chair.edit(held, recommendation=["Hold", ""], date=["2026-01-01", str(meeting.date)])
    )
    chair.query += "&recommendation=Hold"
    assert "recommendation=Hold" in chair.do("save")["go"] and now(held).meeting == meeting


def test_two_who_open_the_ballot_at_once_make_one(chair, tmp_path):
    with ThreadPoolExecutor(2) as chairs:
        list(chairs.map(chair.do, ["open", "open"]))
    assert len(files.files(chair.fishery)) == len(list((tmp_path / "ballots").iterdir())) == 1


@pytest.mark.slow
@pytest.mark.parametrize("fishery", fisheries.bundled_ids())
def test_every_case_study_can_hold_a_meeting(chair, site, fishery):
    chair = Chair(site, fishery, "futures=20")
    held, model = chair.save(), fisheries.open_fishery(fishery)
    options = from_query(model, chair.query).options(model)
    for query in (meetings.query_then(*meetings.as_it_was(held)), meetings.on_todays_data(held)):
        again = from_query(model, query)
        assert not again.problems
        assert [each.scenario for each in again.pins] == [each.scenario for each in options]
    assert meetings.on_these_options(*meetings.as_it_was(held)) == held
    assert held.meeting.seen.headline in chair.sees(held.address)["kept"]


def test_a_meeting_does_not_overwrite_another_limit_in_the_record(chair):
    first = chair.save()
    second = split_query(urlsplit(chair.do("save-another")["go"]).query)["meeting"]
    chair.edit(first, limit=["180", ""])
    assert "already has 180" in problem(chair.edit(first._replace(key=second), limit=["200", ""]))
    assert "go" in chair.edit(first, limit=["190", "180"])


@pytest.mark.parametrize(
    "fields",
    [{"date": "30 Feb"}, {"option": "7"}, {"words": "x" * 501}, {"limit": "15%"}, {"x": ""}],
)
def test_minutes_with_a_fault_change_nothing(chair, tmp_path, fields):
    held = chair.save()
    saved, before = meetings.typed_fields(held.meeting), on_disk(tmp_path)
    typed = {name: [text, saved.get(name, "")] for name, text in ({"limit": "9"} | fields).items()}
    assert problem(chair.edit(held, **typed)) and on_disk(tmp_path) == before


def test_a_full_disk_leaves_the_meeting_and_the_answers_whole(chair, voting):
    phone = chair.phone(voting.token)
    phone("AB")
    with harness.full_disk():
        replies = [chair.edit(voting, words=["Agreed", ""]), chair.do("close")]
        late = phone("C")
    assert all("Nothing was lost" in problem(reply) for reply in replies) and late.json["later"]
    chair.do("close")
    assert Tally.of(now(voting).answers, 3).first == (1, 0, 0)


@pytest.mark.parametrize("damage", [b"date = ", b"\xff\x00", b"format = 2", b""])
def test_a_damaged_meeting_hides_no_other(chair, damage):
    held = chair.save()
    (store.folder_of(held.fishery) / f"meeting-{'0' * 16}.toml").write_bytes(damage)
    shown = chair.sees(f"/compare?{chair.query}")["meetings"]
    assert "Which?" in shown and "cannot be opened" in shown


def test_a_phone_counts_once_and_nothing_shows_until_the_close(chair, voting, tmp_path):
    token = voting.token
    phones = [chair.phone(token) for _ in range(7)]
    for phone, sector in zip(phones, [1, 1, 1, 1, 1, 2, 0], strict=True):
        assert phone("ABC", sector=sector).json["counted"]
    phones[0]("CB", sector=1)
    chair.do("hands", counts=["", "3", ""])
    assert chair.site.test_client().get(f"/vote/{token}/count").json["answered"] == 7
    named = f"/present?{chair.query}&meeting={voting.key}"
    assert token in chair.sees(named)["slides"] and token not in str(chair.sees(named, **ROOM))
    assert "First choice" not in str([chair.sees(named), chair.sees(voting.address)])

    chair.do("close")
    assert Tally.of(now(voting).answers, 3).first == (6, 3, 1)
    slides = chair.sees(named, **ROOM)["slides"]
    assert "Commercial fishing: 5 have answered" in slides and "Recreational" not in slides
    assert {each.sector for each in now(voting).meeting.ballot.phones} == {0, 1}
    assert [file.name for file in on_disk(tmp_path / "ballots")] == ["ballot.json"]


def test_the_ballot_and_the_decision_go_into_the_paper(chair, site):
    chair.do("hands", counts=["2", "5", "1"], sector="1")
    held = chair.save()
    chair.edit(held, option=["1", ""], words=["To rebuild", ""])
    query = meetings.query_then(*meetings.as_it_was(held))
    first, *rest = pdf_pages(site.test_client().get(f"/download/report.pdf?{query}").data)
    assert "First choices: A 2, B 5, C 1" in first and "not an election" in first
    assert "To rebuild" in first and "Commercial fishing: 8 have answered" in " ".join(rest)


def test_codes_count_once_for_each_phone(chair):
    held = chair.save()

    def code(stated):
        return stated + check_signs(held.meeting.agenda, stated)

    chair.do("codes", codes=f"{code('AB-0-K7M2')}\n{code('C-0-2222')}, {code('BA-0-K7M2')}")
    refused = chair.do("codes", codes=f"{code('A-0-3333')}\nCAB-2-K7M2QX")
    assert "CAB-2-K7M2QX" in problem(refused)
    assert Tally.of(now(held).answers, 3).first == (0, 1, 1)


def test_what_a_ballot_refuses(chair, voting, tmp_path, monkeypatch):
    token, phone = voting.token, chair.phone(voting.token)
    before = on_disk(tmp_path)
    wrong = token[:-1] + ("2" if token[-1] != "2" else "3")
    assert [chair.phone(each)("A").status_code for each in (wrong, "x" * 300)] == [404, 404]
    assert phone("A", note="x" * 200).status_code == 413
    for ranking, sector in [
        ("", 0),
        ("AA", 0),
        ("D", 0),
        (["A"], 0),
        ("A", 5),
        ("A", "1"),
        ("A", -1),
    ]:
        assert phone(ranking, sector=sector).status_code == 400
    no_cookie = chair.site.test_client().post(f"/vote/{token}", json={"ranking": "A"}, **ROOM)
    assert "cookie" in no_cookie.json["said"]
    with monkeypatch.context() as patch:
        patch.setenv("TRYNET_READ_ONLY", "1")
        assert phone("A").status_code == 409
    assert on_disk(tmp_path) == before

    eager = chair.phone(token)
    assert [eager("A").status_code for _ in range(21)] == [200] * 20 + [429]
    monkeypatch.setattr(ballots, "MOST_ANSWERS", 2)
    assert phone("B").status_code == 200 and "full" in chair.phone(token)("C").json["said"]
    assert phone("C").status_code == 200

    chair.do("close")
    before = on_disk(tmp_path)
    assert phone("B").status_code == 409 and "closed" in problem(chair.do("open"))
    assert on_disk(tmp_path) == before


def test_a_visitor_with_the_token_may_write_nothing_else(chair, voting, tmp_path):
    before = on_disk(tmp_path)
    typed = {"counts": ["9", "", ""], "fields": {"words": ["Mine", ""]}, "token": voting.token}
    for deed in ("save", "save-another", "open", "close", "hands", "codes", "edit", "delete"):
        for key in ("", voting.key):
            assert "cannot be added or changed" in problem(chair.do(deed, ROOM, key=key, **typed))
    assert on_disk(tmp_path) == before
    page = chair.site.test_client().get(f"/vote/{voting.token}", **ROOM).text
    assert voting.fishery not in page and voting.key not in page
    assert "&lt;b&gt;A cut" in page and "<b>" not in page


def test_deleting_a_fishery_ends_its_ballot(chair, voting):
    phone = chair.phone(voting.token)
    chair.call(callbacks.order("acted.data", action={"action": "delete", "fishery": chair.fishery}))
    assert phone("A").status_code == 409
