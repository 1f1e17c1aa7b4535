"""Read a series from a text table, as people and spreadsheets save them."""

from collections.abc import Iterable

from permcx._input.tables.options import Options, check_column
from permcx._input.tables.table import Table
from permcx._input.tables.text import Source, load
from permcx._typing import FloatArray

__all__ = ["read_series"]


def read_series(
    path: Source,
    column: str | int | None = None,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    missing: str | float | Iterable[str | float] = (),
    skip_lines: int = 0,
    skip_footer: int | None = None,
    pad_rows: bool = False,
    comments: bool | None = None,
    encoding: str | None = None,
) -> FloatArray:
    """Read one column of a text table as a series, with NaN for each gap.

    The layout is worked out from the file. Where it can be read in two ways, the error says
    so and names the option that settles it.

    Parameters
    ----------
    path : str, path or binary file
        A text file of at most 100 MB. Save a workbook as CSV first.
    column : str or int, optional
        The column's name, in any case, or its position from 0. Needed if several are numeric.
    delimiter : str, optional
        One character; ``" "`` for any run of spaces and tabs; ``""`` for a single column.
        Commas, semicolons, tabs, bars and spaces are recognized without it.
    decimal : {".", ","}, optional
        The decimal mark. The other mark, spaces and apostrophes may group thousands.
    header : bool, optional
        Whether names stand above the data. With True, rows of units may follow them.
    missing : str, float or list of them, optional
        Marks of a gap, such as ``-999`` or ``"?"``, besides empty cells, NA, N/A, #N/A, NaN,
        null and None.
    skip_lines : int, default 0
        The number of lines to ignore at the top. Titles are recognized without it.
    skip_footer : int, optional
        The number of lines to ignore at the end. With 0, a last row that looks like a total
        is taken as data.
    pad_rows : bool, default False
        Take the cells that a short row lacks to be empty ones at its end.
    comments : bool, optional
        Whether a line such as ``#2,6.5``, which could be a comment or a row, is a comment.
    encoding : str, optional
        UTF-8, UTF-16 and Windows code pages are recognized without it.

    Returns
    -------
    ndarray
        One float for each row, in the order of the file.

    Raises
    ------
    ValueError
        If the file is binary, too large or ambiguous, or a cell is not a number.

    Notes
    -----
    Lines that begin with ``#``, ``%`` or ``//`` are comments. A blank line is a gap in a file
    of one column, and is not a row in a file of several. Empty rows at the very end are ignored.

    Dates are not used: a date that has no row does not become a gap. ``1.234`` is a fraction
    unless the rest of the file casts doubt on that. In a single column, a word on the first
    line is taken as the header and a number as data.

    Examples
    --------
    >>> from io import BytesIO
    >>> file = BytesIO(b"Day;Level\\n01.03.2024;2,5\\n02.03.2024;\\n03.03.2024;3,25\\n")
    >>> read_series(file)
    array([2.5 ,  nan, 3.25])
    """
    options = Options(
        delimiter, decimal, header, missing, skip_lines, skip_footer, pad_rows, comments, encoding
    )
    column = check_column(column)
    return Table(load(path), options, column).read(column).values
