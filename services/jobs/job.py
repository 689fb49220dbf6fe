"""A job, and the process that runs it."""

import pickle
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Protocol

from ..server.processes import own_process

MOST_UNFINISHED = 12
KEPT_SECONDS = 86_400  # in Redis
BEAT_SECONDS = 5  # of silence, after which a worker is taken for dead
BUSY = "The server is busy with other long work. Try again in a minute."
CUT_SHORT = "The work was cut short. Nothing was lost: run it again."
_LOOK_SECONDS = 0.2


@dataclass
class Job:
    id: str
    state: Literal["running", "done", "failed", "cancelled"] = "running"
    done: float = 0.0
    doing: str = "Waiting its turn"  # or, once it has failed, why
    result: Any = None
    has_begun: bool = False
    starts: int = 0  # more than one, if a worker died


@dataclass(frozen=True)
class Order:
    work: bytes  # a pickled task and its arguments
    scratch: Path | None

    def tidy(self) -> None:
        if self.scratch:
            with suppress(OSError):  # Windows refuses while it is open, and a later sweep takes it
                self.scratch.unlink()


class Queue(Protocol):
    def add(self, job_id: str, order: Order) -> Job: ...

    def find(self, job_id: str) -> Job | None: ...

    def askers(self, job_id: str, joining: str | None = None) -> set[str]:
        """The browsers that have asked for it."""

    def cancel(self, job_id: str) -> None: ...

    def remove(self, job_id: str) -> None: ...


def run(job: Job, order: Order, is_wanted: Callable[[], bool]) -> tuple[str, Any]:
    """Keeps the job's progress up to date, and asks several times a second if it `is_wanted`.

    Gives "done" and the result, or "failed" and why.
    """
    endings = [("failed", CUT_SHORT)]

    def listen(process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin and process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            process.stdin.write(order.work)
            process.stdin.close()
            while (message := pickle.load(process.stdout))[0] == "progress":
                job.done, job.doing = message[1]
            endings.append(message)

    try:
        job.doing, job.has_begun = "Starting", True
        if is_wanted():
            with own_process(f"{__package__}.child", is_urgent=False) as process:
                listener = threading.Thread(target=listen, args=[process], daemon=True)
                listener.start()
                while listener.is_alive() and is_wanted():
                    listener.join(_LOOK_SECONDS)
                process.kill()
                listener.join()
    except OSError:
        pass  # it could not start, or was killed before it had its order: both are "cut short"
    finally:
        order.tidy()
    return endings[-1]


def end(job: Job, state: str, content: Any) -> None:
    if state == "done":
        job.result, job.doing, job.state = content, "", "done"
    else:
        job.doing, job.state = content, "failed"
