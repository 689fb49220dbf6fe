"""A mixed fishery's tables: what each fleet caught of each stock, and with what effort.

Each table gives figures (figures.py), whose names are matched (spelling.py), and which are then
joined into one row for each year, stock and fleet (joining.py).
"""

from .figures import is_of_fleets
from .joining import FleetTable, read_fleets

__all__ = ["FleetTable", "is_of_fleets", "read_fleets"]
