"""Files that are packed by gzip, bzip2 or xz, or that are alone in a zip."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from models.errors import InputError

from ..cells import MOST_OF_A_REPORT
from .r_data import MOST_UNPACKED, is_r

_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_POSTERIORS = "derived_posteriors.sso"
_HEAD = 1000


def is_packed(content: bytes) -> bool:
    return content.startswith(tuple(_PACKERS))


def unpacked(content: bytes) -> bytes:
    """Of a zip, only a report. Any other file is given back as it is."""
    return _read(content, _opened)


def head(content: bytes) -> bytes:
    with _unpacking(), _opened(content) or io.BytesIO(content) as stream:
        return stream.read(_HEAD)


def posteriors_in(content: bytes) -> bytes:
    """Those of a run whose folder is zipped, if it has any."""
    return _read(content, _posteriors) if _posteriors(content) else b""


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError):
        raise InputError(
            "it is cut short or damaged, and cannot be unpacked. Pack it again."
        ) from None


def _read(content: bytes, opener: Callable[[bytes], IO[bytes] | None]) -> bytes:
    with _unpacking():
        if not (stream := opener(content)):
            return content
        with stream:
            content = stream.read(_HEAD)
            most = MOST_UNPACKED if is_r(content) else MOST_OF_A_REPORT
            content += stream.read(most + 1 - len(content))
    if len(content) > most:
        raise InputError(
            f"it unpacks to over the limit of {most // 10**6} MB. Keep only the "
            "assessment's own results."
        )
    return content


def _opened(content: bytes) -> IO[bytes] | None:
    for mark, packer in _PACKERS.items():
        if content.startswith(mark):
            stream: IO[bytes] = packer.open(io.BytesIO(content))
            return stream
    names = _outputs(content)
    others = [name for name in names if _file_name(name) != _POSTERIORS]
    reports = [name for name in names if _file_name(name) == "report.sso"] or others or names
    if len(reports) > 1:
        raise InputError(
            f"it holds {len(reports)} reports. Unpack it, and give those that you want."
        )
    return zipfile.ZipFile(io.BytesIO(content)).open(reports[0]) if reports else None


def _posteriors(content: bytes) -> IO[bytes] | None:
    with _unpacking():
        names = [name for name in _outputs(content) if _file_name(name) == _POSTERIORS]
        return zipfile.ZipFile(io.BytesIO(content)).open(names[0]) if names else None


def _outputs(content: bytes) -> list[str]:
    """The names of Stock Synthesis's files, in a zip that is not a fishery's."""
    if not (content.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(content))):
        return []
    names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    if "fishery.toml" in map(_file_name, names):
        return []
    return [n for n in names if n.casefold().endswith(".sso") and "__macosx" not in n.casefold()]


def _file_name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2].casefold()
