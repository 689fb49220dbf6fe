"""Numba's cache on disk, seen from fresh processes."""

import os
import subprocess
import sys

import pytest

from tests.harness import ROOT

KERNEL = """
from constants import RATE
from models.basics.compiling import compiled

@compiled()
def scaled(value):
    return RATE * value
"""
CALL = "from kernel import scaled; print(scaled(10.0), len(scaled.stats.cache_hits))"
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16)); "


@pytest.fixture
def call(tmp_path):
    """Gives the kernel's answer, and whether it came from the cache."""
    (tmp_path / "kernel.py").write_text(KERNEL)

    def with_rate(rate, before=""):
        (tmp_path / "constants.py").write_text(f"RATE = {rate}")
        places = {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", before + CALL]
        printed = subprocess.check_output(command, cwd=tmp_path, env=os.environ | places).split()
        return float(printed[0]), bool(int(printed[1]))

    return with_rate


def test_a_kernel_is_compiled_once_and_again_when_an_imported_constant_changes(call):
    assert [call(2), call(2), call(3)] == [(20, False), (20, True), (30, False)]


def test_a_kernel_runs_on_a_full_disk(call):
    pytest.importorskip("resource")
    assert call(2, FULL_DISK) == (20, False)
