"""A small table as plain text and as HTML. The first row holds the headings."""

from html import escape


def as_text(title: str, rows: list[list[str]], note: str) -> str:
    """Lay out the table in right-aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    return "\n".join([title, *lines, note]).rstrip()


def as_html(title: str, rows: list[list[str]], note: str) -> str:
    """Mark up the table with the class of pandas' tables, which notebooks and themes style."""

    def line(tag: str, row: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"

    body = "".join(line("td", row) for row in rows[1:])
    table = f"<thead>{line('th', rows[0])}</thead><tbody>{body}</tbody>"
    footnote = f"<p>{escape(note)}</p>" if note else ""
    return f'<div><p>{escape(title)}</p><table class="dataframe">{table}</table>{footnote}</div>'
