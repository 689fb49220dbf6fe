"""A real server and a real chromium, for the browser tests and the benchmarks."""

import logging
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import sync_playwright

from tests.programs import needed

ROOT = Path(__file__).resolve().parent.parent
DESKTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}


@dataclass
class Server:
    address: str
    process: subprocess.Popen
    log: Path


@contextmanager
def serving(command=(sys.executable, "app.py"), cwd=ROOT, cache=None, port=0, **environment):
    """Listens on a free loopback port, with folders of its own unless it is given others."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder) / "log"
        with log.open("w") as errors:
            process = subprocess.Popen(
                [*command, "--port", str(port), "--no-browser"],
                cwd=cwd,
                env=os.environ
                | {"TRYNET_CACHE": cache or folder, "TRYNET_DATA": folder}
                | environment,
                stdout=subprocess.PIPE,
                stderr=errors,
                text=True,
            )
            try:
                found = re.search(r"http://127\.0\.0\.1:\d+\S*(?=/ )", process.stdout.readline())
                assert found, log.read_text()
                yield Server(found[0], process, log)
            finally:
                process.terminate()
                process.communicate(timeout=20)


def until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return found


@contextmanager
def running(*command, **environment):
    with subprocess.Popen(
        command, cwd=ROOT, env=os.environ | environment, stdout=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def full_disk():
    """The system itself refuses this process any file of more than a few bytes."""
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (16, usual[1]))
    logging.disable()  # pytest keeps the log in a file
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        logging.disable(logging.NOTSET)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def redis_server(port):
    program = needed("redis-server", "Install Redis, as with `apt install redis-server`.")

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with running(program, "--bind", "127.0.0.1", "--port", str(port), "--save", ""):
        until(listens)
        yield f"redis://127.0.0.1:{port}/0"


@contextmanager
def chromium():
    usual = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = needed(
        (os.environ.get("TRYNET_CHROMIUM"), *usual),
        "Install Chromium, as with `apt install chromium`, or name Chrome in TRYNET_CHROMIUM.",
    )
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    quiet += ["--disable-gpu"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        try:
            yield browser
        finally:
            browser.close()


def keep(name, content):
    """Leaves a download beside the screenshots."""
    if folder := os.environ.get("TRYNET_SCREENSHOTS"):
        (Path(folder) / name).write_bytes(content)


class Visitor:
    """One person's browser. `faults` gathers console errors, failed and outside requests."""

    def __init__(self, browser, address, viewport=DESKTOP, locale="en-US"):
        self.address, self.faults, self._jobs = address, [], set()
        self.context = browser.new_context(
            viewport=viewport, locale=locale, permissions=["clipboard-read", "clipboard-write"]
        )
        self.page = page = self.context.new_page()
        page.set_default_timeout(1000 * int(os.environ.get("TRYNET_PATIENCE", 60)))
        page.on("console", lambda note: note.type == "error" and self.faults.append(note.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("response", lambda reply: reply.status >= 400 and self.faults.append(reply.url))
        page.on("request", self._note_outside_request)

    def end_jobs(self):
        """Those that it has waited for, which would otherwise slow the tests that follow."""
        while self._jobs:
            job = self._jobs.pop()
            for action in ("cancel", "forget"):
                with suppress(OSError):  # its server has stopped
                    urlopen(Request(f"{job}/{action}", method="POST"), timeout=5).close()

    def _note_outside_request(self, request):
        if re.fullmatch(rf"{re.escape(self.address)}/jobs/\w+", request.url):
            self._jobs.add(request.url)
        if not request.url.startswith((f"{self.address}/", "data:", "blob:")):
            self.faults.append(f"A request left the machine: {request.url}")

    def start_afresh(self):
        """Forgets all but the browser's cache of scripts, which halves the time to open a page."""
        self.page.unroute_all()
        if self.page.url != "about:blank":
            self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.leave()
        self.end_jobs()
        self.context.clear_cookies()

    def leave(self):
        self.page.goto("about:blank")

    def open(self, path):
        self.page.goto(path if path.startswith("http") else self.address + path)
        return self.settled()

    def settled(self, address_holds=""):
        """Waits for the answer to the present address, and for its charts to be drawn."""
        self.page.wait_for_function(
            """text => document.querySelector('main') && location.href.includes(text) && (
                !document.querySelector('.workbench') || document.body.dataset.state === 'ready'
                && [...document.querySelectorAll('.plot')].every(plot =>
                    plot.querySelector('.js-plotly-plot')?.data?.length))""",
            arg=address_holds,
        )
        self.page.evaluate(
            "new Promise(done => requestAnimationFrame(() => setTimeout(done, 150)))"
        )
        return self

    def as_analyst(self):
        """Turns on Compare's switch, which brings its parts into sight."""
        switch = self.page.get_by_role("switch", name="For the analyst")
        if switch.get_attribute("aria-checked") != "true":
            switch.click()
        self.page.locator(".for-analyst.when-in-sight").scroll_into_view_if_needed()

    def box(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def type(self, label, value, address_holds=""):
        self.box(label).fill(str(value))
        return self.settled(address_holds)

    def choose(self, label, option, address_holds=""):
        self.page.locator(f'input[aria-label="{label}"]').click()
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settled(address_holds)

    def close_month(self, label, address_holds=""):
        self.page.get_by_label(f"Close {label}", exact=True).click()
        return self.settled(address_holds)

    def press(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()

    def look(self, name):
        """Leaves a screenshot for a person to look at, if TRYNET_SCREENSHOTS names a folder."""
        if folder := os.environ.get("TRYNET_SCREENSHOTS"):
            self.page.wait_for_timeout(1000)
            self.page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)

    def look_at_both_sizes(self, name):
        for size, viewport in (("phone", PHONE), ("desktop", DESKTOP)):
            self.page.set_viewport_size(viewport)
            self.settled().look(f"{name}-{size}")
            assert not self.scrolls_sideways(), (name, size)

    def unfold(self, title):
        self.page.locator("summary", has_text=title).click()

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def caveats(self):
        """Explore's, with those that are folded."""
        return self.page.locator(".caveats").text_content()

    def inputs(self):
        """The table under "What this rests on", which is unfolded for it."""
        if not self.page.locator(".inputs").is_visible():
            self.unfold("What this rests on")
        return self.text(".inputs")

    def chart(self, name, part="data"):
        plot = self.page.locator(f"#chart-{name} .js-plotly-plot")
        return plot.evaluate(f"plot => JSON.parse(JSON.stringify(plot.{part}))")

    def numbers(self):
        """All that the first screen says."""
        charts = self.page.evaluate(
            "[...document.querySelectorAll('.js-plotly-plot')].map(p => JSON.stringify(p.data))"
        )
        return self.text(".headline"), self.text(".tiles"), charts

    def scrolls_sideways(self):
        return self.page.evaluate("document.documentElement.scrollWidth > innerWidth")
