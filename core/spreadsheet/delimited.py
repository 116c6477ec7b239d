"""CSV and other delimited text."""

import codecs
import csv
import io
import locale
import re
import sys
from collections import Counter
from itertools import islice
from pathlib import Path

from core.cases.problems import InputError
from core.spreadsheet.grid import Book, Progress, limit_cells

_MARKS = (  # UTF-32's marks start with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DELIMITERS = "\t;,|"  # a tie goes to the first
_SAMPLE_LINES = 60


def add_delimited(book: Book, path: Path, encoding: str | None, progress: Progress) -> None:
    """Add the file as a sheet named after it. `encoding` serves if the file is not Unicode."""
    text, guessed = _decoded(path, encoding)
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared else _delimiter(text)
    stream = io.StringIO(text, newline="")
    rows: list[list[str]] = []
    width = 0
    try:
        for row in csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=False):
            rows.append(row)
            width = max(width, len(row))
            if len(rows) % 2000 == 0:
                limit_cells(path.stem, len(rows) * width)
                progress(stream.tell() / len(text))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path.name}, line {len(rows) + 1}: {error}. Is a closing quote missing?") from error
    limit_cells(path.stem, len(rows) * width)
    for row in rows:
        row += [""] * (width - len(row))
    book.grids[path.stem] = rows if width else []
    book.semicolons |= delimiter == ";"
    book.guessed_encoding = book.guessed_encoding or guessed


def _decoded(path: Path, encoding: str | None) -> tuple[str, str]:
    """The text, and the encoding if it is a guess."""
    data = path.read_bytes()
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not marked and data[:200].count(0) > len(data[:200]) / 4:
        marked = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    code_page = encoding or (locale.getencoding() if sys.platform == "win32" else "cp1252")
    for name in (marked,) if marked else ("utf-8", code_page):
        guessed = name == code_page and not encoding
        try:
            text = data.decode(name, "replace" if guessed else "strict").removesuffix("\x1a")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text, name if guessed else ""
    raise InputError(f"{path.name} is not text in a known encoding. Save it from Excel as 'CSV UTF-8'.")


def _delimiter(text: str) -> str:
    """The one that splits the most of the first lines into the same number of fields."""

    def agreeing_lines(delimiter: str) -> int:
        try:
            rows = list(islice(csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=delimiter), _SAMPLE_LINES))
        except csv.Error:
            return 0
        return sum(count for _, count in Counter(len(row) for row in rows if len(row) > 1).most_common(2))

    return max(_DELIMITERS, key=agreeing_lines)
