"""A table is read exactly, or refused with the cause. It is never read wrongly."""

import json
import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import InputError
from services.reading import File, ReadOptions, read_history
from services.reading.preview import previews
from tests.services.test_exports import SYNTHESIS_324, SYNTHESIS_330
from tests.written_tables import written

FOLDER = Path(__file__).parents[1] / "reading_cases"  # its figures are invented
CASES = json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))


def is_same(found, wanted, within=1e-4):
    """Gaps must match, but for those at the end."""
    found, wanted = (np.array(each or [], dtype=float) for each in (found, wanted))
    return np.isnan(found[len(wanted) :]).all() and found[: len(wanted)] == pytest.approx(
        wanted, rel=within, nan_ok=True
    )


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_a_kind_of_file_that_is_easy_to_misread(trynet, case):
    words = [FOLDER / word if (FOLDER / word).is_file() else word for word in case["args"]]
    expect, (code, printed, complaint) = case["expect"], trynet(*words)
    if code == 2 and "or_refuses_naming" in expect:
        assert expect["or_refuses_naming"].casefold() in complaint.casefold()
        return
    assert code == 0, complaint
    found = json.loads(printed)
    if "years" in expect:
        assert [found["years"][0], found["years"][-1]] == expect["years"]
    for key in {"catch", "effort", "index"} & {*expect}:
        right = [expect[each] for each in (key, f"or_{key}") if each in expect]
        assert any(is_same(found[key], each, expect.get("within", 1e-4)) for each in right)
    for key in {"indices", "errors"} & {*expect}:
        wanted, own = expect[key], (found.get(key) or {}).values()
        assert len(own) == (wanted if isinstance(wanted, int) else len(wanted))
        for series in [] if isinstance(wanted, int) else wanted:
            assert any(is_same(each, series) for each in own)
    assert not {*expect.get("not_indices", [])} & {*found.get("indices", [])}
    assert expect.get("notes_mention", "").casefold() in " ".join(found["notes"]).casefold()


@settings(max_examples=400)
@given(st.integers(0, 10**6))
def test_a_known_history_is_read_back_exactly_however_it_is_written(seed):
    truth = written(seed)
    history = read_history(truth.files, ReadOptions(stock=truth.stock)).history
    assert history.years.tolist() == truth.years
    assert history.catch == pytest.approx(truth.catch)
    assert (None if history.effort is None else history.effort.tolist()) == truth.effort
    assert len(history.indices) == len(truth.indices)
    for found, wanted in zip(history.indices.values(), truth.indices, strict=True):
        assert is_same(found.tolist(), wanted)


def damaged(content, rng):
    scraps = [
        b"",
        b"\n",
        b",",
        b'"',
        b"-",
        b"#",
        b"\0",
        b"\xff",
        b"1e999",
        b"-9999",
        b" 0 ",
        b"1999",
    ]
    for _ in range(rng.randint(1, 6)):
        at = rng.randrange(len(content) + 1)
        scrap = rng.choice([*scraps, content[rng.randrange(len(content) + 1) :][:60]])
        content = content[:at] + scrap + content[at + rng.choice([0, 1, 1, len(scrap), 40]) :]
    return content


SAMPLES = [File(path.name, path.read_bytes()) for path in sorted(FOLDER.iterdir())]
SAMPLES = [each for each in SAMPLES if not each.name.startswith(("log_", "cases"))]
SAMPLES += [File("data.ss", text.encode()) for text in (SYNTHESIS_324, SYNTHESIS_330)] * 3


@settings(max_examples=600)
@given(st.integers(0, 10**6))
def test_a_damaged_file_is_read_or_refused_in_words(seed):
    rng = random.Random(seed)
    sample = rng.choice([rng.choice(SAMPLES), *written(seed).files[:1]])
    files = [File(sample.name, damaged(sample.content, rng))]
    options = ReadOptions(header=rng.choice([None, None, None, 1, 2, 5]))
    assert len(previews(files, options, None)) <= 6
    try:
        assert np.isfinite(read_history(files, options).history.catch).all()
    except InputError as error:
        assert len(str(error)) > 20
