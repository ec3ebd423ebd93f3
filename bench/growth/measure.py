"""Shows that dedup's processor time and memory grow no faster than its input."""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

BATCH = 100_000  # lines made at a time
FIRST_BODY = 978_020_000_000


class Failure(Exception):
    """A run did not end as it should."""


@dataclass(frozen=True)
class Run:
    size: int
    distinct: int
    seconds: float
    peak_bytes: int


def reference(build: Path, rows: int) -> Iterator[bytes]:
    command = [str(build / "bookland-generate"), "--rows", str(rows), "-o", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as generator:
        while generator.stdout and (piece := generator.stdout.read(1 << 20)):
            yield piece
    if generator.returncode != 0:
        raise Failure(f"bookland-generate exited with {generator.returncode}")


def repeated(unit: bytes, count: int) -> Iterator[bytes]:
    for done in range(0, count, BATCH):
        yield unit * min(BATCH, count - done)


def weighted_sum(number: int) -> int:
    """Of the digits before an ISBN-13's check digit, or of the last of them."""
    return sum(int(digit) * (1 if i % 2 else 3) for i, digit in enumerate(str(number)[::-1]))


def consecutive(count: int) -> Iterator[bytes]:
    # The lines of a batch differ from those of the others only by their start and its sum.
    sums = [weighted_sum(end) for end in range(BATCH)]
    endings = [[b"%05d%d\n" % (end, -(lead + total) % 10) for end, total in enumerate(sums)]
               for lead in range(10)]
    for done in range(0, count, BATCH):
        body = FIRST_BODY + done
        start = b"%d" % (body // BATCH)
        yield start + start.join(endings[weighted_sum(body) % 10][:count - done])


# Each makes its input from the build folder and the number of rows.
INPUTS: dict[str, Callable[[Path, int], Iterator[bytes]]] = {
    "reference": reference,
    "repeated": lambda _, rows: repeated(b"9789295055124\n", rows),
    "consecutive": lambda _, rows: consecutive(rows),
    "digit-lines": lambda _, rows: repeated(b"31415926535897\n", rows),
    "digit-line": lambda _, rows: repeated(b"31415", rows),
}


def measure(build: Path, pieces: Iterator[bytes], threads: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        usage, summary = Path(folder, "usage"), Path(folder, "summary")
        # GNU time, because a child of this process would be charged with Python's own memory.
        command = ["time", "--format=%U %S %M", f"--output={usage}", str(build / "bookland"),
                   "dedup", "-", "--quiet", "--threads", str(threads), "--summary", str(summary),
                   "--max-record-size", "1024M"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as job:
            assert job.stdin
            job.stdin.writelines(pieces)
        if job.returncode != 0:
            raise Failure(f"bookland exited with {job.returncode}")
        user, system, kibibytes = usage.read_text().split()
        figures = json.loads(summary.read_text())
    return Run(figures["bytes"], figures["distinct"], float(user) + float(system),
               int(kibibytes) * 1024)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run", usage="%(prog)s BUILD_DIR growth [OPTION...] [INPUT...]",
        description=__doc__, epilog="Inputs go through a pipe; nothing is stored.")
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("names", nargs="*", metavar="INPUT",
                        help=f"any of: {', '.join(INPUTS)} (all)")
    parser.add_argument("--rows", type=int, default=10_000_000, metavar="N",
                        help="rows at 1x; the one line has 5 digits for each (%(default)s)")
    parser.add_argument("--threads", type=int, default=2, metavar="N", help="(%(default)s)")
    arguments = parser.parse_intermixed_args()
    for name in arguments.names:
        if name not in INPUTS:
            parser.error(f"no input is called '{name}'; there are: {', '.join(INPUTS)}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    build, layout = arguments.build.resolve(), "{:<12} {:>5} {:>8} {:>12} {:>12} {:>8}"
    print(layout.format("input", "scale", "MB", "distinct", "CPU seconds", "peak MB"))
    try:
        for name in arguments.names or INPUTS:
            for scale in 1, 10:
                run = measure(build, INPUTS[name](build, scale * arguments.rows), arguments.threads)
                print(layout.format(name, f"{scale}x", f"{run.size / 1e6:,.0f}",
                                    f"{run.distinct:,}", f"{run.seconds:.2f}",
                                    f"{run.peak_bytes / 1e6:.0f}"), flush=True)
    except (Failure, OSError) as problem:
        print(f"bench/run: {problem}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
