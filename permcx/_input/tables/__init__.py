"""The steps of `read_series`: bytes to text, text to rows, rows to a table, cells to numbers."""
