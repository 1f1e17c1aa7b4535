"""From a file's bytes to its lines."""

import codecs
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO, TypeAlias

Source: TypeAlias = "str | os.PathLike[str] | IO[bytes]"

MAX_BYTES = 100_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [f"cp{n}" for n in (*range(1250, 1259), 874, 932, 936, 949, 950, 850, 866)]
_SAVE_AS_CSV = "save the table as CSV and read that"
_NOT_TABLES = {
    b"PK\x03\x04": f"a workbook or a zip archive; open it, {_SAVE_AS_CSV}",
    b"\xd0\xcf\x11\xe0": f"an Excel workbook; open it, {_SAVE_AS_CSV}",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\x93NUMPY": "a binary NumPy array; load it with numpy.load",
    b"%PDF": f"a PDF document; {_SAVE_AS_CSV}",
    b"{\\rtf": f"rich text; {_SAVE_AS_CSV}",
    b"<?xml": f"an XML document; {_SAVE_AS_CSV}",
    b"<!DOCTYPE": f"a web page; {_SAVE_AS_CSV}",
    b"<html": f"a web page; {_SAVE_AS_CSV}",
    b"version https://git-lfs": "a Git LFS pointer; fetch the data with `git lfs pull`",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")


def load(source: Source) -> bytes:
    """Return the bytes of a file, unless there are too many."""
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            return load(file)
    data = source.read(MAX_BYTES + 1) if hasattr(source, "read") else None
    if not isinstance(data, bytes):
        raise TypeError(
            f"path must be a file name or a file opened in binary mode, got {type(source).__name__}"
        )
    check_size(len(data))
    return data


def check_size(size: int) -> None:
    """Refuse a file of more than `MAX_BYTES`."""
    if size > MAX_BYTES:
        raise ValueError(
            f"the file is over the size limit of {MAX_BYTES // 10**6} MB; save a shorter stretch "
            "or one column of it, or load it with numpy.loadtxt and pass the array"
        )


def decode(data: bytes, encoding: str | None = None, name: str | None = None) -> str:
    """Return the text of a file, with every line ending in a line feed.

    Digits are the same in all Windows code pages, so a wrong guess can only garble names. The
    page chosen is the one in which the column `name` can be found, or else the Western one.
    """
    for magic, what in _NOT_TABLES.items():
        if data.startswith(magic):
            raise ValueError(f"the file is not a text table but {what}")
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    if codec := encoding or marked or _unmarked_utf16(data):
        try:
            text = data.decode(codec)
        except LookupError:
            raise ValueError(f'encoding must be a name like "cp1252", got {encoding!r}') from None
        except UnicodeError:
            raise ValueError(
                f"the file is binary or damaged, or is not in the encoding {codec}; "
                f"name the right one with encoding=, or {_SAVE_AS_CSV}"
            ) from None
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeError:
            text = data.decode(_code_page(data[:100_000], name), errors="replace")
    text = text.rstrip("\x00\x1a")  # Loggers pad with zeros; DOS ends a file with Ctrl-Z.
    if _CONTROL.search(text):
        raise ValueError(f"the file is binary, not a text table; {_SAVE_AS_CSV}")
    # Writing CRLF to a file in Windows text mode doubles the CR.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = re.sub("[\x85\u2028\u2029]", "\n", _INVISIBLE.sub("", text))
    return text if text.endswith("\n") else text + "\n"


def lines(text: str) -> Iterator[str]:
    """Yield the lines of a text that ends in a line feed, without holding them all at once."""
    start = 0
    while start < len(text):
        end = text.index("\n", min(start + 2**16, len(text) - 1))
        yield from text[start:end].split("\n")
        start = end + 1


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognize UTF-16 by the zero that accompanies each ASCII character."""
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(head: bytes, name: str | None) -> str:
    wanted = (name or "").strip().casefold()
    pages = ["cp1252", *_CODE_PAGES, "mac-roman"]
    return next((p for p in pages if wanted in head.decode(p, "replace").casefold()), "cp1252")
