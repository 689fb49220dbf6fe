"""A hall in Spanish ranks three quotas, through a crash; and a year later the meeting reopens."""

import re
from contextlib import ExitStack
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from models.basics.language import say, say_count, speaking
from services import languages
from tests import council, harness

from .test_every_page import serious_faults_of_access
from .test_record import add_year
from .test_take_home import from_disk

PINS = [
    "status-quo;name=Como ahora",
    "status-quo;catch_cap=180;name=Un recorte",
    "status-quo;catch_cap=100;name=<i>Mucho</i> menos",
]
RANKINGS = ["BAC", "BCA", "ABC", "CBA", "AB"]


def turn_to(user, selector):
    while not user.page.locator(selector).first.is_visible():
        user.page.locator("[data-turn=on]").click()


def rank(phone, letters):
    for letter in letters:
        phone.page.locator(f"[data-letter={letter}]").click()
    phone.page.locator("[data-send]").click()


def counted(phone):
    expect(phone.page.locator("[data-ranking]")).to_have_attribute("data-sent", "true")


@pytest.mark.slow
def test_a_ballot_outlasts_a_crash_and_its_meeting_a_new_year(
    browser, serving, tmp_path, monkeypatch
):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    saved, port = council.saved(), harness.free_port()
    asked = [("fishery", saved), ("futures", 60), ("question", "¿Qué cuota fijamos para 2026?")]
    query = urlencode([*asked, *(("pin", pin) for pin in PINS)])

    with ExitStack() as stack, speaking(languages.named("es")):

        def person(viewport, locale):
            visitor = harness.Visitor(browser, first.address, viewport, locale)
            stack.callback(visitor.context.close)
            return visitor

        first = stack.enter_context(serving(port=port, TRYNET_DATA=str(tmp_path)))
        chair = person(harness.DESKTOP, "en-US").open(f"/compare?{query}")
        figures = chair.page.locator("[data-slot=table] tbody td > :first-child")
        expect(figures.first).to_be_visible()  # once the stock is fitted
        chair.settled()
        then = figures.all_inner_texts()
        hall = chair.open(f"/present?{query}&lang=es").page
        expect(hall.locator(".slide:visible h1")).to_have_text(say("The question"))
        turn_to(chair, "[data-meeting-deed=open]")
        chair.look_at_both_sizes("ballot-before")
        chair.press(say("Open the ballot"))
        address = "http://" + hall.locator(".voting-now .typed-address").inner_text()

        phones = [person(harness.PHONE, "es-ES").open(address) for _ in RANKINGS]
        assert say("Send my answer") in phones[0].text("[data-send]")
        assert "<i>Mucho</i> menos" in phones[0].text(".ranked")
        for phone in phones:
            phone.page.get_by_label(say("My sector, if I wish to say")).select_option("1")
        for phone, letters in zip(phones, ["CA", *RANKINGS[1:3]], strict=False):
            rank(phone, letters)
            counted(phone)
        count = hall.locator("[data-answers]")
        expect(count).to_have_text(say_count(3, "{count} has answered", "{count} have answered"))
        chair.look_at_both_sizes("ballot-open")
        phones[0].look_at_both_sizes("ballot-phone")
        assert serious_faults_of_access(chair) == serious_faults_of_access(phones[0]) == []
        assert [fault for each in (chair, *phones) for fault in each.faults] == []

        first.process.kill()
        first.process.wait()
        rank(phones[3], RANKINGS[3])
        expect(phones[3].page.get_by_role("status")).not_to_be_empty()
        second = stack.enter_context(serving(port=port, TRYNET_DATA=str(tmp_path)))
        counted(phones[3])
        expect(count).to_contain_text("4")
        for each in (chair, *phones):
            each.faults.clear()  # of requests that met no server
        rank(phones[4], RANKINGS[4])
        counted(phones[4])
        expect(phones[0].open(address).page.locator("[data-letter=C] .place")).to_have_text("1")
        rank(phones[0], "CA" + RANKINGS[0])
        counted(phones[0])

        hall.reload()
        expect(count).to_contain_text("5")
        assert say("First choices") not in hall.locator(".slides").text_content()
        chair.unfold(say("Close the ballot…"))
        chair.press(say("Yes, close it and show the result"))
        expect(hall.locator(".slide:visible li b")).to_have_text(["2", "2", "1"])
        chair.look_at_both_sizes("ballot-first")
        turn_to(chair, ".pair")
        expect(hall.locator(".pair > div span")).to_have_text(["3", "2", "3", "2", "4", "1"])
        chair.look_at_both_sizes("ballot-pairs")
        turn_to(chair, ".head-to-head")
        chair.look_at_both_sizes("ballot-sector")
        assert not phones[1].open(address).page.locator("[data-ranking]").count()

        chair.open(f"/compare?{query}").press("Record the decision")
        chair.settled("/meeting?").page.get_by_label("The option decided").select_option("1")
        expect(chair.box("Limit agreed for 2026, t")).to_have_value("180")
        chair.box("The decision, and why").fill("It won each pair.")
        chair.press("Save the minutes")
        expect(hall.locator("[data-slot=basis]")).to_contain_text("agreed for 2026 is 180 t")
        chair.open(f"/advice?fishery={saved}&futures=60")
        expect(chair.box("Reason, 2026")).to_have_value("It won each pair.")
        add_year(chair.open(f"/data?fishery={saved}&futures=60"), 2026, 590, council.IN_2026)

        hall.locator(".meetings a").click()
        chair.settled("/meeting?").look_at_both_sizes("meeting")
        assert serious_faults_of_access(chair) == []
        assert "They have changed since" in chair.text("[data-slot=basis]")
        assert "B (Un recorte) wins against every other" in chair.text("[data-slot=ballot]")
        kept = hall.locator(".kept-figures tbody td").all_inner_texts()
        assert [cell.split("\n")[0] for cell in kept] == then
        hall.get_by_role("link", name="Compare, as it was").click()
        expect(figures).to_have_text(then)
        hall.go_back()
        hall.get_by_role("link", name="The same options on today's data").click()
        expect(hall.locator("[data-slot=table]")).to_contain_text(re.compile("Un recorte.*2036"))
        assert figures.all_inner_texts() != then
        chair.settled().leave()
        assert [fault for each in (chair, *phones) for fault in each.faults] == []
        assert "Traceback" not in first.log.read_text() + second.log.read_text()


@pytest.mark.slow
def test_a_code_from_the_take_home_file_and_some_hands_are_counted(visit, browser, tmp_path):
    pins = urlencode([("pin", "status-quo;effort_cap=7111"), ("pin", "status-quo;effort_cap=9111")])
    chair, file = visit(f"/compare?fishery=tiger-prawn&futures=20&{pins}"), tmp_path / "home.html"
    chair.press("Save this meeting")
    with chair.settled("/meeting?").page.expect_download() as download:
        chair.page.get_by_role("link", name="Take-home file").click()
    download.value.save_as(file)
    with from_disk(browser, file) as phone:
        codes = []
        for letters in ("AB", "AC"):  # the second takes back A, and so is B and then C
            for letter in letters:
                phone.locator(f"[data-letter={letter}]").click()
            phone.get_by_role("button", name="Get my code").click()
            codes.append(phone.locator("output").last.inner_text())
    assert [code[:5] for code in codes] == ["AB-0-", "BC-0-"]

    chair.unfold("Count hands")
    chair.page.get_by_label("Codes from the take-home file").fill("\n".join(codes).lower())
    chair.press("Add the codes")
    counts = chair.page.locator("[data-slot=ballot]")
    expect(counts).to_contain_text("First choices: A 0, B 1, C 0")
    chair.unfold("1 so far")
    chair.page.locator("[data-hands] input").last.fill("12")
    chair.look_at_both_sizes("meeting-hands")
    chair.press("Save the count")
    expect(counts).to_contain_text("13 have answered. First choices: A 0, B 1, C 12")
    chair.unfold("Delete this meeting")
    chair.press("Yes, delete it")
    expect(chair.settled("/compare?").page.locator(".meetings")).to_have_count(0)
