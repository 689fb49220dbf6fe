"""Programs besides Python that some tests need."""

import os
import shutil

import pytest


def needed(program, remedy):
    """The path of a program, given by its name or by several that it may have.

    Without it the test is skipped, and `remedy` says what to install. Under CI it fails instead,
    so that a passing run has run everything.
    """
    names = [program] if isinstance(program, str) else [name for name in program if name]
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    said = f"{names[0]} is not on PATH. {remedy}"
    if os.environ.get("CI"):
        pytest.fail(said, pytrace=False)
    pytest.skip(said)
