"""Trynet as an agency runs it: gunicorn, a real Redis, a real Celery worker, and a proxy."""

import http.client
import sys
import threading
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from models.errors import Unavailable
from services import jobs
from services.reading import File, ReadOptions
from services.server import cache, shared_redis
from services.sources import many_stocks
from tests import callbacks, harness
from tests.harness import until
from tests.simulated import simulated_rows
from tests.tasks import doubled, for_ever

WORKER = (sys.executable, "cli.py", "worker")


def result_of(*order):
    with suppress(Unavailable):  # Redis is left alone for a moment after it has failed
        return jobs.submit(*order).result
    return None


@pytest.mark.slow
def test_two_workers_agree_with_one_and_outlive_a_killed_worker_and_a_lost_redis(
    server, serving, monkeypatch, tmp_path
):
    port, asked = (
        harness.free_port(),
        [("tiger-prawn", "effort_cap=7777"), ("pilbara", "effort_cap=9000")],
    )

    def health():
        return callbacks.fetch(hosted.address, "/health")

    def stress():
        return callbacks.answer(hosted.address, "pilbara", "futures=20", "/compare")["slots"][
            "stress"
        ]

    with ExitStack() as always, ExitStack() as redis:
        url = redis.enter_context(harness.redis_server(port))
        monkeypatch.setenv("TRYNET_REDIS", url)
        hosted = always.enter_context(serving(TRYNET_WORKERS="2"))
        alone = [callbacks.answer(server.address, *each) for each in asked]
        assert [callbacks.answer(hosted.address, *each) for each in asked * 3] == alone * 3
        assert len(psutil.Process(hosted.process.pid).children()) == 2
        assert health() == {"status": "degraded", "disk": "ok", "redis": "ok", "worker": "absent"}
        assert "No worker is running" in stress()

        with harness.running(*WORKER):
            until(lambda: "Fuel up by half" in stress() and "Worst case" in stress())
            assert health()["status"] == "ok"
            (upload := tmp_path / "upload").write_text("raw rows")
            job = jobs.submit("cancelled", for_ever, scratch=upload)
            until(lambda: jobs.find(job.id).doing.isdecimal())
            jobs.cancel(job.id)
            until(lambda: not upload.exists())
            job = jobs.submit("killed", for_ever)
            child = psutil.Process(
                int(until(lambda: (now := jobs.find(job.id).doing).isdecimal() and now))
            )
        until(lambda: "No worker is running" in jobs.find(job.id).doing)
        jobs.cancel(job.id)
        assert not child.is_running() or child.status() == psutil.STATUS_ZOMBIE

        jobs.submit("fetched ahead", doubled, 3)
        assert shared_redis.client(url).delete("trynet")  # as a killed worker takes its message
        always.enter_context(harness.running(*WORKER))
        assert until(lambda: result_of("fetched ahead", doubled, 3)) == 6
        assert until(lambda: result_of("before", doubled, 2)) == 4
        rows = (f"{name},{y},{c},{e}\n" for name in "ABC" for y, c, e in simulated_rows())
        table = [File("long.csv", f"stock,year,catch,effort\n{''.join(rows)}".encode())]
        batch = partial(many_stocks.in_background, table, ReadOptions(), {"draws": 0})
        assert len(batch().waiting) == 1
        assert until(lambda: not batch().waiting) and batch().records["C"]["msy"] > 0
        redis.close()
        assert health()["redis"] == "lost"
        assert (
            "7,778"
            in callbacks.answer(hosted.address, "tiger-prawn", "effort_cap=7778")["slots"][
                "headline"
            ]
        )
        lost = callbacks.answer(hosted.address, "pilbara", "futures=21", "/compare")["slots"]
        assert "lost touch with Redis" in lost["stress"] and "135%" in lost["table"]
        with pytest.raises(Unavailable):
            jobs.submit("while away", doubled, 1)

        always.enter_context(harness.redis_server(port))
        until(lambda: health()["status"] == "ok")
        assert until(lambda: result_of("back", doubled, 21)) == 42
        assert "Traceback" not in hosted.log.read_text() and "7778" not in hosted.log.read_text()


def test_workers_that_ask_together_compute_once(monkeypatch):
    with harness.redis_server(harness.free_port()) as url:
        monkeypatch.setenv("TRYNET_REDIS", url)
        cache.shared_cache.cache_clear()
        memo, found = cache.CachedResults("two workers"), []
        name = memo._name(("fit",))
        asking = threading.Thread(
            target=lambda: found.append(memo(("fit",), lambda: "computed again"))
        )
        try:
            with cache._among_workers(name):  # as another worker does while it computes
                asking.start()
                asking.join(0.3)
                cache._store(name, "the other worker's")
            asking.join()
        finally:
            cache.shared_cache.cache_clear()
    assert found == ["the other worker's"]


@contextmanager
def proxy(port, target):
    """Passes on what is under /fish/, less that prefix and under the target's own name."""

    class Passer(BaseHTTPRequestHandler):
        def do_GET(self):
            if not self.path.startswith("/fish/"):
                return self.send_error(404)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            onward = http.client.HTTPConnection(target)
            onward.request(
                self.command,
                self.path.removeprefix("/fish"),
                body,
                dict(self.headers) | {"Host": target},
            )
            reply = onward.getresponse()
            self.send_response(reply.status)
            for header in reply.getheaders():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(reply.read())
            return onward.close()

        do_POST = do_GET

        def log_message(self, *any):
            pass

    with ThreadingHTTPServer(("127.0.0.1", port), Passer) as passing:
        threading.Thread(target=passing.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            passing.shutdown()


def test_under_a_prefix_behind_a_proxy_with_a_password(visit, serving):
    port = harness.free_port()
    public = f"http://127.0.0.1:{port}/fish"
    settings = {"TRYNET_URL": public, "TRYNET_PASSWORD": "try net", "TRYNET_EDITORS": "everyone"}
    with serving(**settings) as hosted, proxy(port, urlsplit(hosted.address).netloc):
        assert callbacks.fetch(hosted.address, "/health")["status"] == "ok"  # with the prefix kept
        user = visit("/explore?fishery=tiger-prawn&effort_cap=8000", address=public)
        user.look("sign-in")
        user.page.get_by_label("Password").fill("try net")
        user.press("Sign in")
        expect(user.page.locator(".headline")).to_contain_text("8,000 boat-days")
        assert "/fish/explore?" in user.settled().type("Effort cap", 8100, "8100").page.url
        user.page.get_by_role("link", name="Data", exact=True).click()
        with user.page.expect_download() as download:
            user.page.get_by_role("link", name="Download as a zip").click()
        assert download.value.path().read_bytes().startswith(b"PK")
        user.open("/data?from=logbook").press("Try the simulated example")
        expect(user.page.locator("[data-slot=logbook-result]")).to_contain_text("What was dropped")
        user.leave()
