"""Ballots that phones answer: the one thing that a visitor may write.

Each is a folder named by its token, with a small file for each phone. Closing it puts the count
in its meeting and removes those files, so nothing then tells one phone's answer from another's.
"""

import hashlib
import re
import secrets
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from models.ballot import CODE_SIGNS, MOST_ANSWERS, Answer, answer_of, pooled
from models.basics.language import say
from models.basics.section import Section
from models.errors import InputError
from models.meeting import Meeting

from ..server.settings import settings
from . import fisheries, meetings, store

_SIGNS, _LENGTH = CODE_SIGNS.lower(), 8
_TOKEN = re.compile(f"[{_SIGNS}]{{{_LENGTH}}}")
_TERMS, _ANSWERS = "ballot.json", "answers"
_this_process = threading.Lock()  # its threads queue here, where the file's lock would poll


class Terms(Section):
    fishery: str
    meeting: str
    options: int
    sectors: int
    is_open: bool = True


class Unknown(InputError):
    """No ballot has that token."""


class Closed(InputError):
    """It takes no more answers."""


def _root() -> Path:
    return settings().data / "ballots"


def terms_of(token: str) -> Terms:
    if _TOKEN.fullmatch(token):
        with suppress(OSError, ValueError):
            return Terms.model_validate_json((_root() / token / _TERMS).read_bytes())
    raise Unknown(say("No ballot has that code. Scan the one on the screen again."))


def open_token(fishery_id: str, key: str) -> str | None:
    """That of the meeting's ballot, while it is open."""
    own = fisheries.locate(fishery_id).id
    for answers in _root().glob(f"*/{_ANSWERS}"):
        with suppress(Unknown):
            terms = terms_of(answers.parent.name)
            if terms.is_open and (terms.fishery, terms.meeting) == (own, key):
                return answers.parent.name
    return None


def open_ballot(fishery_id: str, key: str) -> str:
    """Gives its token. Two chairs who open it at once get the same."""
    with _counting():
        if token := open_token(fishery_id, key):
            return token
        meeting = meetings.read(fishery_id, key)
        if meeting.ballot.phones:
            raise Closed(say("This ballot is closed."))
        token = "".join(secrets.choice(_SIGNS) for _ in range(_LENGTH))
        (_root() / token / _ANSWERS).mkdir(parents=True, mode=0o700)
        terms = Terms(
            fishery=fisheries.locate(fishery_id).id,
            meeting=key,
            options=len(meeting.seen.options),
            sectors=len(meeting.ballot.sectors),
        )
        store.write_whole(_root() / token / _TERMS, terms.model_dump_json().encode())
        return token


def _file(token: str, phone: str) -> Path:
    """Under a name that differs from one ballot to the next."""
    return _root() / token / _ANSWERS / hashlib.sha256(f"{token}{phone}".encode()).hexdigest()[:24]


def _files(token: str) -> list[Path]:
    return list((_root() / token / _ANSWERS).glob("[!.]*"))


def answered(token: str) -> int:
    return len(_files(token))


def answer_from(token: str, phone: str) -> Answer | None:
    with suppress(OSError, ValueError):
        return Answer.model_validate_json(_file(token, phone).read_bytes())
    return None


def cast(token: str, phone: str, ranking: object, sector: object) -> None:
    """It takes the place of that phone's earlier answer."""
    terms = _while_open(token)  # before any lock, so that a refusal writes nothing
    answer = answer_of(ranking, sector, terms.options, terms.sectors)
    with _counting():
        _while_open(token)
        if not _file(token, phone).exists() and answered(token) >= MOST_ANSWERS:
            raise Closed(say("This ballot is full. Give your answer to the chair."))
        store.write_whole(_file(token, phone), answer.model_dump_json().encode())


def _while_open(token: str) -> Terms:
    terms = terms_of(token)
    if not terms.is_open or settings().read_only:
        raise Closed(say("This ballot is closed."))
    return terms


def close(fishery_id: str, key: str) -> None:
    """If the server is killed part of the way, the ballot stays open with every answer."""
    with _counting():
        if not (token := open_token(fishery_id, key)):
            return
        phones = [Answer.model_validate_json(file.read_bytes()) for file in _files(token)]

        def counted(meeting: Meeting) -> Meeting:
            answers = pooled(phones, meeting.ballot.by_hand)
            ballot = meeting.ballot.model_copy(update={"phones": answers})
            return meeting.model_copy(update={"ballot": ballot})

        meetings.change(fishery_id, key, counted)
        _end(token)


def abandon(fishery_id: str) -> None:
    """Ends any open ballot of a fishery that is being deleted."""
    with _counting():
        for key in meetings.files(fishery_id):
            if token := open_token(fishery_id, key):
                _end(token)


def _end(token: str) -> None:
    closed = terms_of(token).model_copy(update={"is_open": False})
    store.write_whole(_root() / token / _TERMS, closed.model_dump_json().encode())
    shutil.rmtree(_root() / token / _ANSWERS, ignore_errors=True)


@contextmanager
def _counting() -> Iterator[None]:
    """One change at a time, among all the workers that share the folder."""
    with store.writing(), _this_process:
        _root().mkdir(parents=True, exist_ok=True)
        with filelock.FileLock(settings().data / "ballots.lock").acquire(poll_interval=0.002):
            yield
