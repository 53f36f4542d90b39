"""From a file, a DataFrame or a range's rows to a Shop.

`files` and `sources` give a Grid of values. `forms` finds the table on it and reads the
operations. `side_tables` adds demand and facts about machines.
"""

from mcf_xl.reading.grid import Origin
from mcf_xl.reading.reader import read_shop

__all__ = ["Origin", "read_shop"]
