"""Users' tables, read in this one place.

1. Cells: bytes become sheets of text (cells.py, workbook.py).
2. Tables: each sheet gives blocks of years (layouts.py, formats.py), of one stock (parts.py).
3. Roles: by the user's word, or on the evidence of a name (roles.py, columns.py, names.toml).
4. Checks: the joined table is checked against itself (checks.py), and becomes a History.

gather.py runs them in order. The Data page shows the table as a grid, so it can be corrected.
Lengths share the first stage and the names, and are then read in lengths/ (see measured.py).
So does a mixed fishery's table of fleets by stocks, in fleets/.
"""

from .assessments import AgeOptions, Imported, assessment_in, assessments_in, is_assessment
from .blocks import WhichStock
from .cells import MOST_BYTES, File
from .gather import gather
from .history import Reading, interpret, read_history, roles_in_words, units_in
from .plain import read_columns
from .stocks import tables_by_stock
from .table import CellError, Column, Question, ReadOptions, Table

__all__ = [
    "MOST_BYTES",
    "AgeOptions",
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
    "assessments_in",
    "gather",
    "interpret",
    "is_assessment",
    "read_columns",
    "read_history",
    "roles_in_words",
    "tables_by_stock",
    "units_in",
]
