"""Prints the sheets of the workbook on stdin, as JSON.

It runs as a process of its own, because a damaged file can make the library ask for any amount of
memory, and abort.
"""

import io
import json
import sys

_MOST_CELLS = 2_000_000


def main() -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), {}
    for about in book.sheets_metadata:
        if about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(about.name)
            if (sheet.total_height + 1) * (sheet.total_width + 1) > _MOST_CELLS:
                sys.exit(1)
            sheets[about.name] = sheet.to_python(skip_empty_area=False)
    print(json.dumps(sheets, default=lambda value: str(value)[:10]))


if __name__ == "__main__":
    main()
