"""How often titles conflict under the ISBNs that two catalogues share, and once shuffled."""

import argparse
import csv
import io
import random
import subprocess
import tempfile
from pathlib import Path


def match(command: str, left: Path, right: Path) -> list[dict[str, str]]:
    done = subprocess.run(
        [command, "match", left, right, "-q", "--output-format", "csv",
         "--columns", "isbn13,left_title,right_title,verdict"],
        stdout=subprocess.PIPE, encoding="utf-8", check=True)
    rows = csv.DictReader(io.StringIO(done.stdout))
    return list({row["isbn13"]: row for row in rows
                 if row["left_title"] and row["right_title"] and row["verdict"] != "set"}.values())


def match_shuffled(command: str, pairs: list[dict[str, str]]) -> list[dict[str, str]]:
    others = random.Random(1).sample(pairs, len(pairs))
    with tempfile.TemporaryDirectory() as folder:
        for side, titles in ("left", pairs), ("right", others):
            with open(Path(folder, side + ".csv"), "w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows([("isbn", "title")] + [
                    (pair["isbn13"], row[side + "_title"]) for pair, row in zip(pairs, titles)])
        return match(command, Path(folder, "left.csv"), Path(folder, "right.csv"))


def report(name: str, pairs: list[dict[str, str]], surprise: str) -> None:
    for verdict in "conflict", "unverified", "same":
        rows = [pair for pair in pairs if pair["verdict"] == verdict]
        print(f"{name}: {verdict} {len(rows)} of {len(pairs)}, {len(rows) / len(pairs):.2%}")
        for row in rows[::len(rows) // 40 + 1] if verdict == surprise else []:
            print(f"    {row['left_title']} | {row['right_title']}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bookland", help="the command to measure")
    parser.add_argument("catalogues", nargs=2, type=Path)
    arguments = parser.parse_args()
    pairs = match(arguments.bookland, *arguments.catalogues)
    if not pairs:
        parser.error("no ISBN has a title in both catalogues")
    report("as they are", pairs, "conflict")
    report("shuffled", match_shuffled(arguments.bookland, pairs), "same")


if __name__ == "__main__":
    main()
