"""Files that are packed by gzip, bzip2 or xz, or that are alone in a zip."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from typing import IO, Any

from models.errors import InputError

from ..cells import MOST_OF_A_REPORT

_PACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}


def is_packed(content: bytes) -> bool:
    return content.startswith(tuple(_PACKERS))


def unpacked(content: bytes) -> bytes:
    """Of a zip, only a report. Any other file is given back as it is."""
    try:
        if not (stream := _opened(content)):
            return content
        with stream:
            content = stream.read(MOST_OF_A_REPORT + 1)
    except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError):
        raise InputError(
            "it is cut short or damaged, and cannot be unpacked. Pack it again."
        ) from None
    if len(content) > MOST_OF_A_REPORT:
        raise InputError(
            f"it unpacks to over the limit of {MOST_OF_A_REPORT // 10**6} MB. Keep only the "
            "assessment's own results."
        )
    return content


def _opened(content: bytes) -> IO[bytes] | None:
    for mark, packer in _PACKERS.items():
        if content.startswith(mark):
            stream: IO[bytes] = packer.open(io.BytesIO(content))
            return stream
    if not (content.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(content))):
        return None
    archive = zipfile.ZipFile(io.BytesIO(content))
    names = [name for name in archive.namelist() if name.casefold().endswith(".sso")]
    names = [name for name in names if "__macosx" not in name.casefold()]
    reports = [
        name for name in names if name.rpartition("/")[2].casefold() == "report.sso"
    ] or names
    if len(reports) > 1:
        raise InputError(
            f"it holds {len(reports)} reports. Unpack it, and give those that you want."
        )
    return archive.open(reports[0]) if reports else None
