"""From a file, a DataFrame or a range's rows to a Shop."""

from mcf_xl.reading.grid import Origin
from mcf_xl.reading.reader import read_shop

__all__ = ["Origin", "read_shop"]
