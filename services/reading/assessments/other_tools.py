"""The files of tools that Trynet knows but does not read. Their way in is the table at age."""

import re

from models.errors import InputError

# Names that each tool gives to parts of its fitted object in R.
_IN_R = {
    "SAM": (b"keyLogFsta",),
    "WHAM": (b"log_NAA", b"wham_version"),
    "Casal2": (b"casal2MPD", b"casal2TAB"),
    "MULTIFAN-CL": (b"MFCLRep", b"MFCLPar"),
}
# Lines with which their own text files begin. A remark in a user's table is none of these.
_IN_TEXT = {
    "SAM": rb"^\$keyLogFsta\s*$",
    "Casal2": rb"^(Casal2|CASAL2)\s+Call:|^\*\w+\[[^\]\n]+\]\s*$|^@model\s+start_year",
    "MULTIFAN-CL": rb"^# *(MULTIFAN-CL Viewer|The parest_flags|Number of time periods)",
    "ASAP": rb"^Age Structured Assessment Program",
}
_HEAD = 20_000


def refuse_in_r(content: bytes) -> None:
    for tool, signs in _IN_R.items():
        if any(sign in content for sign in signs):
            raise _pointing(tool)


def refuse_in_text(content: bytes) -> None:
    for tool, sign in _IN_TEXT.items():
        if re.search(sign, content[:_HEAD], re.MULTILINE):
            raise _pointing(tool)


def _pointing(tool: str) -> InputError:
    return InputError(
        f"it is from {tool}, whose own files Trynet does not read. Give its results as a table at "
        "age, with a row for each year and age, and the columns year, age, numbers, f, m, "
        "maturity, stock_weight and catch_weight. The manual's page on assessments shows how."
    )
