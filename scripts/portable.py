"""Builds the portable zip for Windows, on Linux: `python -m scripts.portable --out FILE.zip`.

It needs micromamba, for conda-forge's Python, and uv, for the wheels. docs/windows.md says more.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[1]
PYTHON = "3.11"
STEM = f"python{PYTHON.replace('.', '')}"
SITE = "python/site"  # shorter than Lib/site-packages, which leaves more of a path to the user
MOST_BYTES = 300_000_000
_LONGEST_PATH = 259  # that Explorer unpacks
ROOM_FOR_FOLDER = 125  # C:\Users\…\OneDrive - AN AGENCY'S NAME\Documents\…, and the zip's name
_OWN_FILES = Path(__file__).with_name("windows")

# Of conda-forge's packages and of the standard library, what serves only developers or Tk.
_UNUSED_PACKAGES = ("pip", "setuptools", "wheel", "packaging", "tk", "tzdata", "ca-certificates")
_UNUSED_MODULES = (
    *("__pycache__", "site-packages", "test", "ensurepip", "venv", "lib2to3", "pydoc_data"),
    *("tkinter", "idlelib", "turtle.py", "turtledemo", "_tkinter.pyd", "_test*.pyd", "*_test.pyd"),
)
# Of the wheels: tests, what compilers and debuggers read, and Jupyter's extensions.
_SPARE_FOLDERS = {"tests", "labextension", "nbextension"}
_SPARE_AT_TOP = {"bin", "Scripts", "etc", "share", "include"}
_SPARE_ENDINGS = (".js.map", ".lib", ".a", ".pdb", ".pxd", ".pyx", ".pxi", ".h", ".c", ".cpp")
_LICENCE_WORDS = ("licen", "copying", "notice", "authors")


class BuildError(Exception):
    """It says what is wrong, and what to do."""


def run(program: str, *arguments: object) -> None:
    if not shutil.which(program):
        raise BuildError(f"{program} is not on PATH. Install it, and run this again.")
    if subprocess.run([program, *map(str, arguments)], cwd=ROOT, check=False).returncode:
        raise BuildError(f"{program} failed. Its own message is above.")


def install_wheels(target: Path, *wanted: object) -> None:
    """Windows' own, at the versions of requirements.txt."""
    run(
        *("uv", "pip", "install", "--quiet", "--target", target, "--link-mode", "copy"),
        *("--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON),
        *("--only-binary", ":all:", "--constraints", "requirements.txt", *wanted),
    )


def compile_all(folder: Path, *options: str) -> None:
    """A zip's times shift with the time zone, so the code is marked to be taken on trust."""
    run(
        *("uv", "run", "--quiet", "--no-project", "--python", PYTHON, "python", "-W", "ignore"),
        *("-m", "compileall", "-qf", "-j0", "--invalidation-mode", "unchecked-hash"),
        *("-s", folder, *options, folder),
    )


def add_python(home: Path, scratch: Path) -> None:
    """Laid out as python.org's embeddable one is, with its libraries beside python.exe."""
    conda = scratch / "conda"
    run(
        *("micromamba", "create", "--yes", "--quiet", "--prefix", conda, "--platform", "win-64"),
        *("--override-channels", "--channel", "conda-forge", f"python={PYTHON}"),
    )
    spare = shutil.ignore_patterns(*_UNUSED_MODULES)
    shutil.copytree(conda / "DLLs", home / "DLLs", ignore=spare)
    shutil.copy(conda / "python.exe", home)
    for record in sorted(conda.glob("conda-meta/*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        if package["name"] in _UNUSED_PACKAGES:
            continue
        for name in package["files"]:
            if name.endswith(".dll"):
                shutil.copy(conda / name, home)
        licences = Path(package["extracted_package_dir"]) / "info" / "licenses"
        if licences.is_dir():
            shutil.copytree(licences, home / "licences" / package["name"])

    # One file in place of a thousand, each of which a virus scanner would open.
    library = scratch / "library"
    shutil.copytree(conda / "Lib", library, ignore=spare)
    compile_all(library, "-b")
    write_zip(home / f"{STEM}.zip", library, library.rglob("*.pyc"), zipfile.ZIP_STORED)
    # With this file, Python looks nowhere else: not at PYTHONPATH, PYTHONHOME or the registry.
    write_text(home / f"{STEM}._pth", f"{STEM}.zip\nDLLs\n{PurePosixPath(SITE).name}\n")


def is_spare(path: PurePosixPath) -> bool:
    """Of a file that a wheel installs, by its path within the site."""
    if path.parts[0] == "trynet" or any(word in path.name.lower() for word in _LICENCE_WORDS):
        return False
    return (
        path.parts[0] in _SPARE_AT_TOP
        or not _SPARE_FOLDERS.isdisjoint(path.parts[:-1])
        or path.name.endswith(_SPARE_ENDINGS)
        or path.name == "direct_url.json"  # it names the builder's own folder
    )


def add_trynet(site: Path, scratch: Path) -> None:
    run("uv", "build", "--quiet", "--wheel", "--out-dir", scratch / "wheel")
    install_wheels(site, *(scratch / "wheel").glob("*.whl"))
    for file in files_in(site):
        if is_spare(PurePosixPath(file.relative_to(site))):
            file.unlink()
    compile_all(site)


def add_launchers(folder: Path) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    readme = (_OWN_FILES / "README.txt").read_text(encoding="utf-8")
    readme = readme.format(version=project["version"], room=ROOM_FOR_FOLDER)
    write_text(folder / "README.txt", readme)
    write_text(folder / "LICENSE.txt", (ROOT / "LICENSE").read_text(encoding="utf-8"))
    for launcher in _OWN_FILES.glob("*.cmd"):
        write_text(folder / launcher.name, launcher.read_text(encoding="ascii"))
    shutil.copy(_OWN_FILES / "start.py", folder / "python")


def write_text(file: Path, text: str) -> None:
    file.write_text(text, encoding="utf-8", newline="\r\n")


def files_in(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file()]


def write_zip(out: Path, folder: Path, files: Iterable[Path], packing: int) -> None:
    with zipfile.ZipFile(out, "w", packing, strict_timestamps=False) as archive:
        for file in sorted(files):
            archive.write(file, file.relative_to(folder))


def check_names(names: list[str]) -> None:
    """Linux allows paths that Windows could not unpack."""
    longest, most = max(names, key=len), _LONGEST_PATH - ROOM_FOR_FOLDER - 1
    if len(longest) > most:
        raise BuildError(
            f"{longest} has {len(longest)} characters, and Windows leaves room for {most}. "
            "Shorten it, or leave it out in is_spare."
        )
    ((name, count),) = Counter(name.casefold() for name in names).most_common(1)
    if count > 1:
        raise BuildError(f"Windows cannot tell apart the {count} files called {name}. Keep one.")


def part_of(name: str) -> str:
    """The library that a file of the zip belongs to."""
    if not name.startswith(f"{SITE}/"):
        return "Python and the launchers"
    return name.removeprefix(f"{SITE}/").split("/")[0].removesuffix(".libs")


def weights(archive: zipfile.ZipFile, listed: int = 10) -> str:
    packed, unpacked = Counter[str](), Counter[str]()
    for file in archive.infolist():
        packed[part_of(file.filename)] += file.compress_size
        unpacked[part_of(file.filename)] += file.file_size
    rows = [(part, size, unpacked[part]) for part, size in packed.most_common(listed)]
    rows.append((f"All {len(archive.infolist()):,} files", packed.total(), unpacked.total()))
    lines = [f"{part:26}{small / 1e6:8.0f}{full / 1e6:10.0f}" for part, small, full in rows]
    return "\n".join([f"{'MB':26}{'Zipped':>8}{'Unpacked':>10}", *lines])


def build(out: Path) -> None:
    if out.suffix != ".zip" or not out.parent.is_dir():
        raise BuildError(f"--out {out} must end in .zip, and be in a folder that exists.")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        folder, made = scratch / "trynet", scratch / "made.zip"
        add_python(folder / "python", scratch)
        add_trynet(folder / SITE, scratch)
        add_launchers(folder)
        files = files_in(folder)
        check_names([file.relative_to(folder).as_posix() for file in files])
        # No folder at the top, because Explorer adds one with the zip's name.
        write_zip(made, folder, files, zipfile.ZIP_DEFLATED)
        with zipfile.ZipFile(made) as archive:
            print(weights(archive))
        if (size := made.stat().st_size) > MOST_BYTES:
            raise BuildError(
                f"The zip has {size / 1e6:.0f} MB, and may have {MOST_BYTES / 1e6:.0f}. "
                "Leave out more in is_spare."
            )
        shutil.move(made, out)
    print(f"Wrote {out}: {size / 1e6:.0f} MB.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.portable", description=__doc__)
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.zip")
    try:
        build(parser.parse_args().out)
    except BuildError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
