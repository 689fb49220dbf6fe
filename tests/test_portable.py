"""What the builder of the Windows zip decides for itself. scripts/wine.py tries the zip."""

import zipfile
from pathlib import PurePosixPath

import pytest

from scripts import portable


def test_tests_and_headers_are_left_out_and_licences_and_our_own_files_never_are():
    spare = ["scipy/stats/tests/test_fit.py", "dash/dcc/a.js.map", "numpy/a.h", "bin/f2py.exe"]
    kept = ["numpy/testing/utils.py", "numpy/tests/LICENSE.txt", "dash/a.js", "trynet/data/a.c"]
    assert [name for name in spare + kept if portable.is_spare(PurePosixPath(name))] == spare


def test_names_that_windows_could_not_unpack_stop_the_build():
    longest = "a" * (259 - len("\\") - portable.ROOM_FOR_FOLDER)  # MAX_PATH is 260, with its nil
    portable.check_names([longest, "b.py"])
    with pytest.raises(portable.BuildError, match="Shorten it"):
        portable.check_names([longest + "a"])
    with pytest.raises(portable.BuildError, match=r"2 files called site/b\.py"):
        portable.check_names(["site/B.py", "site/b.py", "c.py"])


@pytest.fixture
def build(monkeypatch):
    """With a file of 3 MB in place of the downloads."""

    def add_trynet(site, scratch):
        (site / "scipy.libs").mkdir(parents=True)
        (site / "scipy.libs" / "blas.dll").write_bytes(bytes(3_000_000))

    monkeypatch.setattr(portable, "add_python", lambda home, scratch: home.mkdir(parents=True))
    monkeypatch.setattr(portable, "add_trynet", add_trynet)
    return portable.build


def test_the_launchers_are_at_the_top_with_windows_line_endings(build, tmp_path, capsys):
    build(out := tmp_path / "trynet.zip")
    with zipfile.ZipFile(out) as archive:
        assert "python/start.py" in archive.namelist()
        for name in ("Start Trynet.cmd", "trynet.cmd", "README.txt"):
            text = archive.read(name)
            assert text.count(b"\r\n") == text.count(b"\n") > 0 and b"{" not in text
    assert ["scipy", "0", "3"] in map(str.split, capsys.readouterr().out.splitlines())


def test_a_zip_that_is_too_heavy_or_has_nowhere_to_go_is_not_written(build, tmp_path, monkeypatch):
    with pytest.raises(portable.BuildError, match="a folder that exists"):
        build(tmp_path / "absent" / "trynet.zip")
    monkeypatch.setattr(portable, "MOST_BYTES", 1000)
    with pytest.raises(portable.BuildError, match="Leave out more"):
        build(tmp_path / "trynet.zip")
    assert not list(tmp_path.iterdir())
