"""What Bookland is compared with. A new comparison is an entry in COMPARISONS."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional, Sequence

from tools import Tool, bookland, database


def lines_in_order(output: Path) -> str:
    """Sums up an output with a header, so that two are equal only if all their bytes are."""
    digest = hashlib.sha256()
    lines = 0
    with output.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
            lines += block.count(b"\n")
    return f"{lines - 1:,} rows, SHA-256 {digest.hexdigest()[:16]}"


@dataclass(frozen=True)
class Comparison:
    title: str
    format: str  # of the catalogue, as bookland-generate names it
    ours: Tool
    peers: Sequence[Tool]
    # What must be the same for all outputs; None where the peers only set a pace, as cat does.
    answer: Optional[Callable[[Path], str]] = lines_in_order


COMPARISONS = {
    "dedup": Comparison(
        "The reference job: the sorted distinct ISBN-13s of a CSV file",
        "csv",
        bookland("dedup", "--columns", "isbn13", "-o", "{output}", "{input}"),
        [database("ClickHouse", "dedup"), database("DuckDB", "dedup")],
    ),
}
