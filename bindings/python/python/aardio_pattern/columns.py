"""A search for each row of a column of Polars, PyArrow, pandas or DuckDB, or of a list.

>>> from aardio_pattern import columns
>>> columns.extract(r"(\\w+)=(\\d+)", ["a=1", "none", None], names=["key", "value"])
<aardio_pattern.columns.Table of 3 rows: key, value>
"""

from ._native import Column, Table, classify, contains, extract, extract_all
from ._native import sub_column as sub

__all__ = ["Column", "Table", "classify", "contains", "extract", "extract_all", "sub"]
