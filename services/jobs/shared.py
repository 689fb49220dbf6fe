"""Jobs that several servers share: kept in Redis, and run by Celery workers.

A worker renews a short-lived key while it runs a job, so one that is killed is soon noticed,
and its job goes to another. With the cores that its jobs leave, it helps with others' pieces.
"""

import logging
import pickle
import secrets
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

from models.errors import Unavailable

from ..server.shared_redis import reached, verified
from .job import BEAT_SECONDS, BUSY, CUT_SHORT, KEPT_SECONDS, MOST_UNFINISHED, Job, Order, end, run
from .pieces import help_out, waiting_list

_MOST_STARTS = 3  # in case it is the job itself that kills its workers
_LOOK_SECONDS = 0.2
_UNFINISHED, _WORKER, _ASKERS = "trynet:unfinished", "trynet:worker", "trynet:askers:"
_NO_WORKER = "No worker is running, so this waits. Tell whoever looks after the server"


def _keys(job_id: str) -> list[str]:
    """The job as it stands, its order, its worker's beat, and the mark that it is cancelled."""
    return [f"trynet:{part}:{job_id}" for part in ("job", "order", "beat", "cancelled")]


def _run_if_whole(job: Job, order: Order, is_wanted: Callable[[], bool]) -> tuple[str, Any]:
    """An earlier start that lost touch with Redis has deleted its upload."""
    if job.starts > 1 and order.scratch and not order.scratch.exists():
        return "failed", CUT_SHORT
    return run(job, order, is_wanted)


class SharedQueue:
    def __init__(self, url: str) -> None:
        self._url = url
        self._running: set[bytes] = set()  # in this worker

    @cached_property
    def _celery(self) -> Any:
        from celery import Celery

        app = Celery("trynet", broker=verified(self._url))
        app.conf.update(
            task_default_queue="trynet",
            task_publish_retry=False,
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
        )

        @app.task(name="trynet.job", shared=False)
        def job(job_id: str) -> None:
            self._run(job_id)

        return app

    def add(self, job_id: str, order: Order) -> Job:
        job, (state, orders, *_) = Job(job_id), _keys(job_id)
        with reached(self._url) as redis:
            for known in redis.smembers(_UNFINISHED):
                if not (found := self.find(known.decode())) or found.state != "running":
                    redis.srem(_UNFINISHED, known)
            if redis.scard(_UNFINISHED) >= MOST_UNFINISHED:
                raise Unavailable(BUSY)
            if redis.set(state, pickle.dumps(job), nx=True, ex=KEPT_SECONDS):
                redis.set(orders, pickle.dumps(order), ex=KEPT_SECONDS)
                redis.sadd(_UNFINISHED, job_id)
                self._celery.send_task("trynet.job", [job_id])
        return self.find(job_id) or job

    def find(self, job_id: str) -> Job | None:
        with reached(self._url) as redis:
            state, _, *marks = _keys(job_id)
            stored, beat, cancelled, worker = redis.mget(state, *marks, _WORKER)
        job: Job | None = stored and pickle.loads(stored)
        if job and job.state == "running":
            if job.has_begun and not beat and job.starts < _MOST_STARTS:
                job = Job(job_id, starts=job.starts)
            if cancelled:
                job.state = "cancelled"
            elif not job.has_begun:
                job.doing = job.doing if worker else _NO_WORKER
            elif not beat:
                end(job, "failed", CUT_SHORT)
        return job

    def askers(self, job_id: str, joining: str | None = None) -> set[str]:
        with reached(self._url) as redis:
            if joining is not None:
                redis.sadd(_ASKERS + job_id, joining)
                redis.expire(_ASKERS + job_id, KEPT_SECONDS)
            return {each.decode() for each in redis.smembers(_ASKERS + job_id)}

    def cancel(self, job_id: str) -> None:
        if (job := self.find(job_id)) and job.state == "running":
            with reached(self._url) as redis:
                redis.set(_keys(job_id)[3], 1, ex=KEPT_SECONDS)

    def remove(self, job_id: str) -> None:
        with reached(self._url) as redis:
            if order := redis.get(_keys(job_id)[1]):
                pickle.loads(order).tidy()
            redis.delete(*_keys(job_id), _ASKERS + job_id)

    def has_worker(self) -> bool:
        with reached(self._url) as redis:
            return bool(redis.exists(_WORKER))

    def _run(self, job_id: str) -> None:
        job, (state, orders, beat, cancelled) = Job(job_id), _keys(job_id)
        token = secrets.token_bytes(8)  # tells this run from a later one of the same job

        def report() -> bool:
            """Whether the job is still wanted. It is not, once it is cancelled or removed."""
            with suppress(Unavailable), reached(self._url) as redis:
                if redis.exists(cancelled) or redis.getex(beat, ex=BEAT_SECONDS) != token:
                    return False
                return bool(redis.set(state, pickle.dumps(job), xx=True, ex=KEPT_SECONDS))
            return False

        with suppress(Unavailable), reached(self._url) as redis:
            order, waiting = redis.get(orders), self.find(job_id)
            is_due = waiting and not waiting.has_begun
            if is_due and not order:  # Redis ran short of room, so the page must ask afresh
                redis.delete(state)
            if not (order and is_due and redis.set(beat, token, nx=True, ex=BEAT_SECONDS)):
                return
            job.starts = 1 + (waiting.starts if waiting else 0)
            self._running.add(token)
            try:
                end(job, *_run_if_whole(job, pickle.loads(order), report))
            finally:
                self._running.remove(token)
            if report():
                redis.delete(orders, beat)

    def _send_again(self, redis: Any) -> None:
        """A worker that is killed takes with it the messages that it had fetched ahead.

        So once the queue is empty, a job that still waits is sent again. It runs only once.
        """
        if redis.llen("trynet") or not redis.set("trynet:resent", 1, nx=True, ex=BEAT_SECONDS):
            return
        for job_id in map(bytes.decode, redis.smembers(_UNFINISHED)):
            job = self.find(job_id)
            if job and job.state == "running" and not job.has_begun:
                self._celery.send_task("trynet.job", [job_id])

    def _help(self, cores: int) -> None:
        """Starts a helper on each spare core while pieces wait. A job takes its core back."""
        order, helpers = Order(pickle.dumps((help_out, (self._url,))), None), dict[int, Any]()

        def is_spare(core: int) -> bool:
            return core < cores - len(self._running)

        while True:
            helpers = {core: helper for core, helper in helpers.items() if helper.is_alive()}
            spare = [core for core in range(cores) if is_spare(core) and core not in helpers]
            with suppress(Unavailable), reached(self._url) as redis:
                for core in spare[: redis.llen(waiting_list())]:
                    terms = (Job(""), order, partial(is_spare, core))
                    helpers[core] = threading.Thread(target=run, args=terms, daemon=True)
                    helpers[core].start()
            time.sleep(_LOOK_SECONDS)

    def work(self, cores: int) -> None:
        """Runs jobs, and pieces of others' jobs, until it is stopped."""

        def announce() -> None:
            while True:
                with suppress(Unavailable), reached(self._url) as redis:
                    redis.set(_WORKER, 1, ex=BEAT_SECONDS)
                    self._send_again(redis)
                time.sleep(1)

        threading.Thread(target=announce, daemon=True).start()
        threading.Thread(target=self._help, args=[cores], daemon=True).start()
        print("A Trynet worker is running (press Ctrl+C to stop)", flush=True)
        # Threads are enough, since each only watches the process that does its job.
        self._celery.Worker(
            pool="threads",
            concurrency=max(cores, 2),
            loglevel=logging.ERROR,
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        ).start()
