"""Jobs that one server keeps in its own memory."""

import threading

from models.basics.batches import cores
from models.errors import Unavailable

from .job import BUSY, MOST_UNFINISHED, Job, Order, end, run

_MOST_REMEMBERED = 64


class LocalQueue:
    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._askers: dict[str, set[str]] = {}
        self._lock = threading.Lock()
        self._slots = threading.Semaphore(max(cores() // 2, 2))

    def add(self, job_id: str, order: Order) -> Job:
        with self._lock:
            if job := self.find(job_id):
                return job
            finished = [known for known in self._jobs.values() if known.state != "running"]
            if len(self._jobs) - len(finished) >= MOST_UNFINISHED:
                raise Unavailable(BUSY)
            for old in finished[:-_MOST_REMEMBERED]:
                del self._jobs[old.id]
            job = self._jobs[job_id] = Job(job_id)
        threading.Thread(target=self._work, args=[job, order], daemon=True).start()
        return job

    def _work(self, job: Job, order: Order) -> None:
        with self._slots:
            ending = run(job, order, lambda: job.state == "running")
        with self._lock:
            if job.state == "running":
                end(job, *ending)

    def find(self, job_id: str) -> Job | None:
        return self._jobs.get(job_id)

    def askers(self, job_id: str, joining: str | None = None) -> set[str]:
        with self._lock:
            self._askers = {key: own for key, own in self._askers.items() if key in self._jobs}
            askers = self._askers.setdefault(job_id, set())
            askers.update(() if joining is None else [joining])
            return set(askers)

    def cancel(self, job_id: str) -> None:
        with self._lock:
            if (job := self.find(job_id)) and job.state == "running":
                job.state = "cancelled"

    def remove(self, job_id: str) -> None:
        with self._lock:
            self._jobs.pop(job_id, None)
            self._askers.pop(job_id, None)
