"""The take-home file, opened from disk on a phone that has no network."""

from contextlib import contextmanager
from urllib.parse import urlencode

from playwright.sync_api import expect

from models import build_scenario
from models.evaluation.options import Option, with_status_quo
from models.operating_models import model_for
from pages.reporting import report
from services.storage import fisheries
from tests import harness

MARKUP = '</script><!--<img src=x onerror="alert(1)"><b>&amp;'
TILES = ".tile-text"


@contextmanager
def from_disk(browser, file, **settings):
    """Fails on any console error, and on any request but that for the file."""
    faults, address = [], file.as_uri()
    with browser.new_context(viewport=harness.PHONE, offline=True, **settings) as context:
        page = context.new_page()
        page.on("console", lambda note: note.type == "error" and faults.append(note.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda asked: asked.url != address and faults.append(asked.url))
        page.goto(address)
        yield page
    assert faults == []


def test_it_gives_the_servers_figures_with_no_server(visit, browser, tmp_path):
    query = "fishery=tiger-prawn&futures=21&years=5"
    pins = urlencode([("pin", "rebuild"), ("pin", "status-quo;effort_cap=7250;name=Ours")])
    user, file = visit(f"/compare?{query}&{pins}"), tmp_path / "home.html"
    user.box("The question before the group").fill("How far do we cut?")
    with user.page.expect_download() as download:
        user.page.get_by_role("link", name="Take-home file").click()
    download.value.save_as(file)

    with from_disk(browser, file) as phone:
        expect(phone.get_by_text("How far do we cut?").first).to_be_in_viewport()
        expect(phone.get_by_text("only a preview")).to_have_count(0)
        boats = [
            each.locator("#my-boat") for each in (user.open(f"/boat?{query}&{pins}").page, phone)
        ]
        untyped = boats[0].text_content()
        assert boats[1].text_content() == untyped and "Worst year" in untyped
        for boat in boats:
            for label, figure in {"My boat-days": "150", "My catch": "313.5"}.items():
                boat.get_by_label(label).fill(figure)
        assert boats[0].text_content() == boats[1].text_content() != untyped

        user.open(f"/explore?{query}&effort_cap=7250")
        expect(phone.locator("[data-slot=level]")).to_have_text("12,675 boat-days a year")
        for _ in range(6):  # to 12,000, and down by thousands to the option's own level
            phone.get_by_role("button", name="next lower level").click()
        for part in (".headline", TILES):
            expect(phone.locator(part)).to_have_text(user.page.locator(part).all_text_contents())
        phone.locator(".main-charts").scroll_into_view_if_needed()
        drawn = phone.locator("#chart-stock .js-plotly-plot")
        own = "plot => plot.data.find(each => each.name === 'This option').y"
        assert drawn.evaluate(own) == user.page.locator("#chart-stock .js-plotly-plot").evaluate(
            own
        )
        phone.get_by_role("slider").press("ArrowRight")
        expect(phone.locator(".headline")).to_contain_text("is interpolated")
        expect(phone.locator("#tile-profit .tile-value")).to_contain_text("≈")
        expect(phone.locator("[data-slot=charted]")).to_contain_text("those of 7,250")
        assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_names_stay_text_and_a_preview_can_be_read(browser, tmp_path):
    fishery = fisheries.open_fishery("groundfish").fishery
    sectors = [each.model_dump() | {"name": f"{each.name}{MARKUP}"} for each in fishery.sectors]
    model = model_for(fishery.changed(name=f"Bay{MARKUP}", sectors=sectors))
    cut = build_scenario(model, settings={"catch_cap": 1500, "futures": 5, "years": 3})
    options, file = with_status_quo(model, [Option(MARKUP, "status-quo", cut)]), tmp_path / "a.html"
    file.write_bytes(report(model, options, "html", "", question=f"Why{MARKUP}"))
    for has_scripts in (True, False):
        with from_disk(browser, file, java_script_enabled=has_scripts) as phone:
            assert phone.title().startswith(f"Bay{MARKUP}")
            expect(phone.locator("header").first).to_contain_text(f"Why{MARKUP}")
            for part in ("#options", "#screens", "#paper", *["#boat"] * has_scripts):
                assert MARKUP in phone.locator(part).inner_text()
            expect(phone.locator("img")).to_have_count(0)
            expect(phone.get_by_text("open it in a web browser")).to_have_count(
                int(not has_scripts)
            )
            expect(phone.get_by_role("slider")).to_have_count(int(has_scripts))
