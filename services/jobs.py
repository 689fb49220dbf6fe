"""Long work, in processes of its own so that it slows no lever and can be stopped at once."""

import hashlib
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from models.errors import InputError

log = logging.getLogger(__name__)
_MOST_UNFINISHED = 12
_MOST_REMEMBERED = 64
_START = "import sys; sys.path[0] = sys.argv[1]; import services.worker as w; w.main()"


@dataclass
class Job:
    id: str
    state: Literal["running", "done", "failed", "cancelled"] = "running"
    done: float = 0.0
    doing: str = "Waiting its turn"  # or, once it has failed, why
    result: Any = None
    process: "subprocess.Popen[bytes] | None" = None


_jobs: dict[str, Job] = {}
_lock = threading.Lock()
_slots = threading.Semaphore(max((os.cpu_count() or 1) // 2, 2))


def job_id(key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:32]


def find(wanted: str) -> Job | None:
    return _jobs.get(wanted)


def submit(
    key: object, task: Callable[..., Any], *arguments: Any, scratch: Path | None = None
) -> Job:
    """Runs `task(*arguments, progress)`, unless a job with this key is known, in any state.

    The file `scratch` is deleted when the job ends.
    """
    with _lock:
        if job := find(job_id(key)):
            return job
        finished = [known for known in _jobs.values() if known.state != "running"]
        if len(_jobs) - len(finished) >= _MOST_UNFINISHED:
            raise InputError("The server is busy with other long work. Try again in a minute.")
        for old in finished[:-_MOST_REMEMBERED]:
            del _jobs[old.id]
        job = _jobs[job_id(key)] = Job(job_id(key))
    threading.Thread(
        target=_watch, args=[job, pickle.dumps((task, arguments)), scratch], daemon=True
    ).start()
    return job


def cancel(wanted: str) -> None:
    with _lock:
        if (job := find(wanted)) and job.state == "running":
            job.state = "cancelled"
            if job.process:
                job.process.kill()


def forget(wanted: str) -> None:
    """So that a job which failed or was cancelled can be run again."""
    with _lock:
        if (job := find(wanted)) and job.state in ("failed", "cancelled"):
            del _jobs[wanted]


def _watch(job: Job, order: bytes, scratch: Path | None) -> None:
    command = [sys.executable, "-c", _START, str(Path(__file__).resolve().parent.parent)]
    ending: tuple[Any, Any] = ("failed", "The work was cut short. Nothing was lost: run it again.")
    try:
        with _slots:
            with _lock:
                if job.state != "running":
                    return
                job.process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
                )
                job.doing = "Starting"
            with job.process as process:
                assert process.stdin and process.stdout
                process.stdin.write(order)
                process.stdin.close()
                while (message := pickle.load(process.stdout))[0] == "progress":
                    job.done, job.doing = message[1]
                ending = message
    except (OSError, EOFError, pickle.UnpicklingError):
        if job.state == "running":
            log.warning("A background job ended early.")
    finally:
        if scratch:
            scratch.unlink(missing_ok=True)
    with _lock:
        job.process = None
        if job.state == "running":
            job.result, job.doing = (ending[1], "") if ending[0] == "done" else (None, ending[1])
            job.state = ending[0]
