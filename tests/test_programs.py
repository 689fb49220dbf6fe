import sys

import pytest

from tests.programs import needed


@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip), ("true", pytest.fail)])
def test_a_missing_program_skips_a_test_but_fails_it_under_ci(monkeypatch, ci, outcome):
    monkeypatch.setenv("CI", ci)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="Install it") as ended:
        needed("no-such-program", "Install it.")
    assert ended.type is outcome.Exception
    assert needed((None, "no-such-program", sys.executable), "") == sys.executable
