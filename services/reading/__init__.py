"""Users' tables, read in this one place.

Bytes become sheets of text (cells.py, workbook.py), each sheet a block of years (layouts.py), the
blocks one table with a role guessed for each column (gather.py), and the table a History
(history.py). The Data page shows that table as a grid, so it can be corrected and read again.
"""

from .assessments import Imported, assessment_in
from .cells import MOST_BYTES, File
from .gather import gather
from .history import Reading, interpret, read_history, roles_in_words, units_in
from .layouts import WhichStock
from .plain import read_columns
from .stocks import tables_by_stock
from .table import CellError, Column, Question, ReadOptions, Table

__all__ = [
    "MOST_BYTES",
    "CellError",
    "Column",
    "File",
    "Imported",
    "Question",
    "ReadOptions",
    "Reading",
    "Table",
    "WhichStock",
    "assessment_in",
    "gather",
    "interpret",
    "read_columns",
    "read_history",
    "roles_in_words",
    "tables_by_stock",
    "units_in",
]
