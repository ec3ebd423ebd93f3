"""Times dedup on your own files, each repeated to a gigabyte, beside a generated one like it."""

import argparse
import json
import re
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from compare import keep_to_processors, positive
from tools import Failure, Setting, bookland, generate, run_once

THREADS = 2
# The generator's nearest format, by what the summary says of a file; and its rows in a gigabyte.
TWINS = [("ISO 2709", "marc", 1_250_000), ("MARCXML", "marcxml", 620_000),
         ("ONIX|XML", "onix", 450_000), ("JSON", "jsonl", 2_300_000),
         ("running text", "text", 5_000_000), ("^list", "list", 70_000_000), ("", "csv", 5_700_000)]


@dataclass(frozen=True)
class Timing:
    seconds: float
    size: int
    values: int
    reading: str

    @property
    def speed(self) -> float:
        return self.size / self.seconds


def time_dedup(build: Path, path: Path, scratch: Path, runs: int) -> Timing:
    summary = scratch / "summary.json"
    tool = bookland("dedup", "-o", "{output}", "--summary", str(summary), "{input}")
    best = min(run_once(tool, Setting(build, path, THREADS), scratch / "output")
               for _ in range(runs))
    figures = json.loads(summary.read_text())
    return Timing(best.seconds, path.stat().st_size, figures["values"],
                  figures["sources"][0]["reading"])


def write_repeated(path: Path, size: int, repeated: Path) -> int:
    """Returns the number of copies."""
    content = path.read_bytes()
    if content[-1:] not in b"\n\r\0\x1d":
        content += b"\n"
    copies = -(-size // len(content))
    with repeated.open("wb") as file:
        for _ in range(copies):
            file.write(content)
    return copies


def report(path: Path, arguments: argparse.Namespace, scratch: Path) -> str:
    build, runs = arguments.build.resolve(), arguments.runs
    once = time_dedup(build, path, scratch, 1)
    copies = write_repeated(path, arguments.megabytes * 10**6, scratch / "repeated")
    real = time_dedup(build, scratch / "repeated", scratch, runs)
    if real.values < once.values * copies:
        return "is not read whole when its copies follow one another"
    name, rows = next(twin[1:] for twin in TWINS if re.search(twin[0], once.reading))
    generated = generate(build, name, rows * arguments.megabytes // 1000)
    twin = time_dedup(build, generated, scratch, runs)
    return (f"{real.speed / 1e9:6.2f} GB/s {real.values / real.seconds / 1e6:6.1f} M values/s "
            f"{real.speed / twin.speed:5.2f} of the speed of generated {name}")


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="bench/run", usage="%(prog)s BUILD_DIR files [OPTION...] FILE...", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="not compressed")
    parser.add_argument("--megabytes", type=positive, default=1000, metavar="N",
                        help="the size to repeat each to (%(default)s)")
    parser.add_argument("--runs", type=positive, default=3, metavar="N",
                        help="runs, of which the best counts (%(default)s)")
    arguments = parser.parse_intermixed_args()
    print(keep_to_processors(THREADS))
    for path in arguments.files:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                outcome = report(path, arguments, Path(scratch))
            except (Failure, OSError) as problem:
                outcome = f"failed: {str(problem).splitlines()[-1]}"
        print(f"{path.name:<44} {outcome}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
