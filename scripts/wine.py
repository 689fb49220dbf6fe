"""Tries the portable zip, and the service and command tests on its Python, under Wine.

    python -m scripts.wine [--zip FILE.zip] [--only zip|tests] [-- PYTEST'S ARGUMENTS]

It needs what scripts/portable.py needs, Chromium, and on Debian:
`apt install wine wine64 gcc-mingw-w64-x86-64-win32`. Wine is not Windows: see docs/windows.md.
"""

import argparse
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, expect
from pypdf import PdfReader

from services.reading.table import csv_of
from tests import harness
from tests.assessment_files import table_at_age
from tests.browser.test_meeting import fetched
from tests.browser.test_own_fishery import give, save, step
from tests.simulated import simulated_csv

from . import portable

TESTS = (
    "tests/services",
    "tests/test_command_line.py",
    "tests/test_mixed_commands.py",
    "tests/test_advice_sheet.py",
    "tests/test_reports.py",
    "tests/test_starting.py",
)
_PATIENCE = 600  # seconds
_POINTS = {"Blim": "1300", "Btrigger": "1800", "Fmsy": "0.25"}
# Wheels written in Rust ask Windows 10 for random bytes by this name, which Wine 8 lacks.
_RANDOM_BYTES = """
#include <windows.h>
#include <bcrypt.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
    return BCryptGenRandom(NULL, bytes, count, BCRYPT_USE_SYSTEM_PREFERRED_RNG) == 0;
}
"""


def on_windows(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


@dataclass(frozen=True)
class Wine:
    """A Windows of its own, with a new user."""

    home: Path

    @property
    def environment(self) -> dict[str, str]:
        own = {name: text for name, text in os.environ.items() if not name.startswith("TRYNET_")}
        return own | {
            "WINEPREFIX": str(self.home / "prefix"),
            "WINEDEBUG": "-all",
            # Wine's own C library lacks functions that NumPy calls. The rest would open windows.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;winedbg.exe,mscoree,mshtml,winemenubuilder.exe=d",
            "LC_ALL": "C.UTF-8",
            "PATH": f"{self.home}{os.pathsep}{os.environ['PATH']}",
        }

    @property
    def users_folder(self) -> Path:
        return next(self.home.glob("prefix/drive_c/users/*/AppData/Local/trynet"))

    def start(self, *command: object, cwd: Path, **environment: str) -> "subprocess.Popen[str]":
        """Python under Wine must have pipes for its output."""
        # Root gives up its right to write anywhere, or no folder would be read-only.
        humble = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        return subprocess.Popen(
            [*humble, "wine", *map(str, command)],
            cwd=cwd,
            env=self.environment | environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="cp1252",
            errors="replace",
        )

    def run(self, *command: object, cwd: Path, **environment: str) -> tuple[int, str]:
        process = self.start(*command, cwd=cwd, **environment)
        printed, _ = process.communicate(timeout=_PATIENCE)
        return process.returncode, printed

    def shut_down(self) -> None:
        """Ends the programs of this Windows, and of no other."""
        for flag in ("--kill", "--wait"):
            subprocess.run(["wineserver", flag], env=self.environment, check=False)


@contextmanager
def new_windows(home: Path) -> Iterator[Wine]:
    home.mkdir()
    wine = Wine(home)
    # Wine hands an address to xdg-open, where Windows would open the user's browser.
    (home / "xdg-open").write_text('#!/bin/sh\necho "$1" > "$(dirname "$0")/opened"\n')
    (home / "xdg-open").chmod(0o755)
    try:
        code, printed = wine.run("winecfg", "-v", "win10", cwd=home)
        assert code == 0, printed
        library = home / "prefix/drive_c/windows/system32/bcryptprimitives.dll"
        if not library.exists():
            (source := home / "random.c").write_text(_RANDOM_BYTES)
            portable.run("x86_64-w64-mingw32-gcc", "-shared", source, "-lbcrypt", "-o", library)
        yield wine
    finally:
        wine.shut_down()


def unpacked(archive: Path, folder: Path) -> Path:
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(folder)
    return folder


def listing(folder: Path) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def another_python(folder: Path) -> dict[str, str]:
    """The variables of a user who has one, with modules that would stop ours."""
    folder.mkdir()
    for name in ("numpy", "json", "sitecustomize"):
        (folder / f"{name}.py").write_text("raise SystemExit('Another Python leaked in.')")
    return dict.fromkeys(("PYTHONPATH", "PYTHONHOME"), on_windows(folder))


def passed(what: str) -> None:
    print(f"  passed: {what}", flush=True)


def check_dashboard(wine: Wine, launcher: Path, browser: Browser, **environment: str) -> None:
    began, opened = time.monotonic(), wine.home / "opened"
    server = wine.start(on_windows(launcher), cwd=launcher.parent, **environment)
    try:
        harness.until(lambda: server.poll() is not None or opened.exists(), _PATIENCE)
        assert opened.exists(), "The launcher ended, and opened no browser."
        address = harness.until(opened.read_text).strip().rstrip("/")
        user = harness.Visitor(browser, address)
        user.page.set_default_timeout(1000 * _PATIENCE)
        assert user.open("/explore").chart("stock")
        passed(f"the launcher opens a browser, with charts in {time.monotonic() - began:.0f} s")

        give(user.open("/data"), "Baía do Açor.csv", csv_of(table_at_age()))
        verdict = user.page.locator("[data-slot=agreement]")
        expect(verdict).to_contain_text("Reproduces your assessment")
        for label, text in _POINTS.items():
            user.box(label).fill(text)
        expect(user.page.locator("[data-slot=assessment] .checks")).to_have_count(0)
        save(user)
        user.settled("data=").choose("Start from an option", "ICES MSY rule", "ices-rule")
        user.page.get_by_role("link", name="Advice", exact=True).click()
        expect(user.page.locator(".headline")).to_contain_text("2021")
        headline = user.settled("/advice").text(".headline")
        user.look("wine-advice")
        sheet = fetched(user, "link", "Advice sheet (PDF)")
        harness.keep("wine-advice.pdf", sheet)
        first, _ = (" ".join(p.extract_text().split()) for p in PdfReader(io.BytesIO(sheet)).pages)
        assert " ".join(headline.split()) in first and "Baía do Açor" in first, first
        passed(f"a table at age becomes an advice sheet: {headline}")

        give(user.open("/data"), "Simulated bay.csv", simulated_csv())
        step(user, "The animal")
        user.press("Fit")
        expect(user.page.locator("h3.verdict")).to_contain_text("The fit is")
        passed("a state-space fit runs as a background job")
        assert not user.faults, user.faults
        user.context.close()
    finally:
        wine.shut_down()
        printed, _ = server.communicate()
        print("".join(f"    | {line}\n" for line in printed.splitlines()), end="")
    assert "Traceback" not in printed


def check_command(wine: Wine, command: Path, **environment: str) -> None:
    """From another folder, with a file that is named relative to it."""
    (wine.home / "âges.csv").write_bytes(csv_of(table_at_age()))
    points = [f"--reference={name.lower()}={value}" for name, value in _POINTS.items()]
    asked = ["advise", "--accepted", "âges.csv", *points, "--set", "rule=ices-msy", "--json"]

    def trynet(*arguments: str) -> tuple[int, str]:
        return wine.run(on_windows(command), *arguments, cwd=wine.home, **environment)

    code, printed = trynet(*asked, "--out", "advice.docx")
    assert code == 0 and zipfile.is_zipfile(wine.home / "advice.docx"), printed
    on_linux = subprocess.check_output(
        [sys.executable, portable.ROOT / "cli.py", *asked], cwd=wine.home
    )
    ours, theirs = json.loads(printed)["limit"], json.loads(on_linux)["limit"]
    assert abs(ours / theirs - 1) < 1e-6, (ours, theirs)
    passed(f"trynet advise writes a Word sheet, and gives Linux's limit: {ours:.1f}")
    code, printed = trynet("run", "no-such-fishery")
    assert code == 2 and printed.startswith("Error"), (code, printed)
    passed("trynet refuses bad input, with exit code 2")


def check_zip(archive: Path, scratch: Path, name: str, is_read_only: bool) -> None:
    print(f"The zip, in the {'read-only ' if is_read_only else ''}folder “{name}”", flush=True)
    folder = unpacked(archive, scratch / name)
    if is_read_only:
        portable.run("chmod", "-R", "a-w", folder)
    before = listing(folder)
    with new_windows(Path(tempfile.mkdtemp(dir=scratch)) / "user") as wine:
        if is_read_only:
            python = folder / "python" / "python.exe"
            _, printed = wine.run(python, "-c", "open('written', 'w')", cwd=folder)
            assert "PermissionError" in printed, f"The folder is not read-only. {printed}"
        foreign = another_python(wine.home / "other")
        with harness.chromium() as browser:
            check_dashboard(wine, folder / "Start Trynet.cmd", browser, **foreign)
        check_command(wine, folder / "trynet.cmd", **foreign)
        for kept in ("fishery.toml", "*.nbi", "fontlist*.json"):
            assert any(wine.users_folder.rglob(kept)), f"No {kept} is in the user's folder."
        longest = max(
            len(str(p.relative_to(wine.users_folder))) for p in listing(wine.users_folder)
        )
        assert longest < 190, longest  # which leaves room for the user's name and a draft's ending
    assert listing(folder) == before, "Trynet wrote in its own folder."
    passed("fisheries and caches are in the user's folder, and nothing is written in Trynet's")


def run_tests(archive: Path, scratch: Path, arguments: list[str]) -> int:
    """The checkout's, on the zip's Python and libraries, made into an ordinary installation."""
    python = unpacked(archive, scratch / "tested") / "python"
    (python / f"{portable.STEM}._pth").unlink()
    (python / "Lib").mkdir()
    site = (python.parent / portable.SITE).rename(python / "Lib" / "site-packages")
    shutil.rmtree(site / "trynet")
    portable.install_wheels(site, "--group", "dev")
    if not any(each.startswith("tests") for each in arguments):
        arguments = [*TESTS, *arguments]
    with new_windows(scratch / "tester") as wine:
        pytest = (python / "python.exe", "-m", "pytest", "-p", "no:cacheprovider", "--tb=short")
        process = wine.start(*pytest, *arguments, cwd=portable.ROOT, PYTHONUNBUFFERED="1")
        assert process.stdout
        for line in process.stdout:
            print(line, end="", flush=True)
        return process.wait()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.wine", description=__doc__)
    parser.add_argument("--zip", type=Path, help="one that is already built")
    parser.add_argument("--only", choices=["zip", "tests"])
    parser.add_argument("pytest", nargs="*", help="arguments for pytest, after --")
    asked = parser.parse_args()
    if not shutil.which("wine"):
        sys.exit("Error: wine is not on PATH. --help says what to install.")
    expect.set_options(timeout=1000 * _PATIENCE)
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        try:
            if not (archive := asked.zip):
                portable.build(archive := scratch / "trynet.zip")
            if asked.only != "tests":
                check_zip(archive, scratch, "Gestão das pescas (été 2027)", is_read_only=False)
                check_zip(archive, scratch, "Shared drive", is_read_only=True)
            if asked.only != "zip":
                sys.exit(run_tests(archive, scratch, asked.pytest))
        except portable.BuildError as error:
            sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
