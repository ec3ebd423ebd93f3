"""Times dedup with and without a memory limit, and a new feed against a saved index."""

import argparse
import filecmp
import json
import sys
import tempfile
from pathlib import Path

from compare import keep_to_processors, positive
from tools import Failure, Run, Setting, bookland, call, run_once

LIMIT_MIB = 256
LAYOUT = "{:<34} {:>8} {:>9}"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run", usage="%(prog)s BUILD_DIR index [OPTION...]", description=__doc__,
        epilog="Exits with 1 if answers differ or the limit is passed, and 2 if a run fails.")
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    for name, default, meaning in (
            ("--rows", 100_000_000, "records, half of them distinct; the feed has a hundredth"),
            ("--runs", 3, "runs of each job, of which the fastest counts"),
            ("--threads", 2, "threads, and processors")):
        parser.add_argument(name, type=positive, default=default, metavar="N",
                            help=f"{meaning} (%(default)s)")
    return parser.parse_args()


def generate(build: Path, rows: int, seed: int) -> Path:
    return Path(call([str(build / "bookland-generate"), "--format", "list", "--distinct", "50",
                      "--rows", str(rows), "--seed", str(seed)])).resolve()


class Bench:
    def __init__(self, setting: Setting, folder: Path, runs: int) -> None:
        self.setting, self.folder, self.runs = setting, folder, runs

    def measure(self, title: str, output: str, *arguments: str) -> Run:
        """The best time, and the highest peak."""
        tool = bookland("dedup", *arguments, "--temp-dir", str(self.folder))
        runs = [run_once(tool, self.setting, self.folder / output) for _ in range(self.runs)]
        run = Run(min(runs).seconds, max(each.peak_bytes for each in runs))
        print(LAYOUT.format(title, f"{run.seconds:.2f}", run.peak_bytes >> 20), flush=True)
        return run

    def same(self, first: str, *others: str) -> bool:
        same = all(filecmp.cmp(self.folder / first, self.folder / other, shallow=False)
                   for other in others)
        print("The same bytes." if same else "THE ANSWERS DIFFER.")
        return same

    def memory_limit(self) -> bool:
        free = self.measure("no limit", "free", "{input}", "-o", "{output}")
        bound = self.measure(f"--memory {LIMIT_MIB}M", "bound", "{input}", "-o", "{output}",
                             "--memory", f"{LIMIT_MIB}M")
        inside = bound.peak_bytes <= LIMIT_MIB << 20
        print(f"{'Inside' if inside else 'OVER'} the limit, in "
              f"{bound.seconds / free.seconds:.2f} times the time.", end=" ")
        return self.same("free", "bound") and inside

    def daily_job(self, feed: str) -> bool:
        index, summary = self.folder / "all.blx", self.folder / "summary"
        self.measure("saving the index", index.name, "{input}", "--save", "{output}",
                     "--summary", str(summary))
        size, distinct = index.stat().st_size, json.loads(summary.read_text())["distinct"]
        print(f"{distinct:,} ISBNs in {size / 1e6:,.0f} MB: {size / distinct:.2f} bytes each.")
        new = feed, "--not-in", str(index), "-o", "{output}"
        self.measure("the feed against the index", "checked", *new)
        self.measure("the same, saving it again", "saved", *new, "--save", f"{index}.new")
        self.measure("reading everything again", "reread", "old={input}", feed, "--not-in", "old",
                     "-o", "{output}")
        return self.same("checked", "saved", "reread")


def main() -> int:
    arguments = parse_arguments()
    build, feed_rows = arguments.build.resolve(), max(arguments.rows // 100, 1)
    try:
        print(keep_to_processors(arguments.threads))
        catalogue, feed = generate(build, arguments.rows, 1), generate(build, feed_rows, 2)
        print(f"{arguments.rows:,} records in {catalogue.stat().st_size / 1e6:,.0f} MB, a feed of "
              f"{feed_rows:,}, best of {arguments.runs}\n")
        print(LAYOUT.format("job", "seconds", "peak MiB"))
        with tempfile.TemporaryDirectory(dir=catalogue.parent) as name:
            bench = Bench(Setting(build, catalogue, arguments.threads), Path(name), arguments.runs)
            return 0 if all([bench.memory_limit(), bench.daily_job(str(feed))]) else 1
    except (Failure, OSError) as problem:
        print(f"bench/run: {problem}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
