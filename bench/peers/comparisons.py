"""What Bookland is compared with. A new comparison is an entry in COMPARISONS."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Optional, Sequence

from tools import Tool, bookland, database, gzipped, program


def lines_in_order(output: Path, ignored: bytes = b"") -> str:
    """Sums up an output with a header, so that two are equal only if all other bytes are."""
    digest = hashlib.sha256()
    lines = 0
    with output.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block.translate(None, ignored))
            lines += block.count(b"\n")
    return f"{lines - 1:,} rows, SHA-256 {digest.hexdigest()[:16]}"


def cells_in_order(output: Path) -> str:
    """Writers of CSV differ in which cells they quote."""
    return lines_in_order(output, ignored=b'"')


@dataclass(frozen=True)
class Comparison:
    title: str
    format: str  # of the catalogue, as bookland-generate names it
    ours: Tool
    peers: Sequence[Tool]
    # What must be the same for all outputs; None where the peers only set a pace, as cat does.
    answer: Optional[Callable[[Path], str]] = lines_in_order
    # Makes the input from the catalogue, where that is not read as it is.
    prepare: Optional[Callable[[Path], Path]] = None


COMPARISONS = {
    "dedup": Comparison(
        "The reference job: the sorted distinct ISBN-13s of a CSV file",
        "csv",
        bookland("dedup", "--columns", "isbn13", "-o", "{output}", "{input}"),
        [database("ClickHouse", "dedup"), database("DuckDB", "dedup")],
    ),
    "convert": Comparison(
        "A CSV file converted, beside a plain copy (goal: 2.5 times its time)",
        "csv",
        bookland("convert", "-o", "{output}", "{input}"),
        [program("cat", "cat", "{input}")],
        answer=None,
    ),
    "uniq": Comparison(
        "The first row of each ISBN, and the rows without one (goal: 3 times as fast)",
        "csv",
        bookland("uniq", "-o", "{output}", "{input}"),
        [database("DuckDB", "uniq")],
        answer=cells_in_order,
    ),
    "merge": Comparison(
        "A described row for each ISBN (goal: twice as fast)",
        "csv",
        bookland("merge", "--columns",
                 "isbn13,title,contributor,publisher,published,language,records",
                 "-o", "{output}", "{input}"),
        [database("DuckDB", "merge")],
        answer=cells_in_order,
    ),
    "gzip": Comparison(
        "The reference job on a gzip file, beside decompression alone (goal: 1.2 times its time)",
        "csv",
        bookland("dedup", "--columns", "isbn13", "-o", "{output}", "{input}"),
        [Tool("igzip -dc", ["sh", "-c", 'exec igzip -dc "$0" >/dev/null', "{input}"],
              ["igzip", "--version"])],
        answer=None,
        prepare=gzipped,
    ),
    "gzip-two": Comparison(
        "The reference job on two gzip files, beside one (goal: 1.3 times its time)",
        "csv",
        bookland("dedup", "--columns", "isbn13", "-o", "{output}", "{input}", "{input}"),
        [replace(bookland("dedup", "--columns", "isbn13", "-o", "{output}", "{input}"),
                 name="one file")],
        prepare=gzipped,
    ),
}
