"""Input text stays text: seeded hostile words go wherever input can reach an output."""
import csv
import io
import json
import os
import random
import re
from xml.sax.saxutils import escape

from catalogues import Book, in_each_format
from support import CommandTest, isbn13, mistyped
from wrapping_support import tar_of

LEADS = ["=", "+", "-", "@", " =", "\t=", "\r=", "\n=", '"=', "\x1b", "\u009b", ""]
PIECES = [*LEADS, "1+1", "SUM(A1)", ",=", ";=", '","=', '"', "'", "\\", '\\"', "\\u00", "\r\n",
          "\x1b[2J", "\x1b]0;title\x07", "\x08", "\x7f", "\u0085", "\u202e", "\u2066", "\u2028",
          "%s", "%n", "é", "猫", "😀", "}", "&#27;", "&#61;", "<"]
BAD_BYTES = ["\udcff", "\udc9b", "\udcc2", "\udced\udca0\udc80", "\udcc0\udc9b"]
CONTROL = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
COLUMNS = {"dedup": "isbn13,sources,first_file",
           "extract": "source,file,field,raw,record_id,qualifier,notes,suggestion_reason"}


def hostile(chance, pieces=PIECES):
    return chance.choice(LEADS) + "".join(chance.choices(pieces, k=chance.randint(1, 5)))


def quoted(text):
    return '"' + text.replace('"', '""') + '"'


class HostileText(CommandTest):
    def make_sources(self, chance):
        def word():
            return hostile(chance)

        def name():
            return hostile(chance, PIECES + BAD_BYTES) + str(chance.getrandbits(30))

        def values():
            return [f"{isbn13(1)} ({word()})", word() + mistyped(2), f"{word()}12{word()}345"]

        table = f"id,{quoted(word() + ' isbn')},isbn\n" + "".join(
            f"{quoted(word())},{isbn13(3)},{quoted(value)}\n" for value in values() * 3)
        broken = json.dumps({"id": word(), f"{word()} isbn": values(), "isbn": "\ud8001"}) + "\n"
        xml = "".join(f"<book><id><![CDATA[{word()}]]></id><isbn>&#61;&#x9b;{escape(value)}</isbn>"
                      "</book>" for value in values())
        shelf = [Book(re.sub("[\r\n<&}\"]", "", word()), "Emma", [isbn13(4), "=" + mistyped(5)])
                 for _ in range(3)]
        members = {name(): content for _, content in in_each_format(shelf)}
        contents = [table, broken * 3 + "{]\n" + broken, f"<books>{xml}</books>", tar_of(members)]
        paths = ["./" + self.write(name(), content) for content in contents]
        return [*paths, f"x{name().replace('=', '')}={paths[0]}"]

    def assert_inert(self, text, form):
        self.assertNotRegex(text, CONTROL)
        if form == "jsonl":
            rows = [list(json.loads(line).values()) for line in text.splitlines()]
        else:
            rows = list(csv.reader(io.StringIO(text, newline=""), strict=True,
                                   delimiter="," if form == "csv" else "\t"))
            for cell in sum(rows, []):
                self.assertNotRegex(cell, r"\A\s*[=+\-@]")
        self.assertEqual(len({len(row) for row in rows}), 1)

    def assert_harmless_messages(self, done):
        self.assertNotRegex(done.stderr, CONTROL + "|\t")

    def test_rows_summaries_and_warnings(self):
        for seed in range(12):
            sources = self.make_sources(random.Random(seed))
            form = ("csv", "tsv", "jsonl")[seed % 3]
            for command, columns in COLUMNS.items():
                with self.subTest(seed=seed, command=command):
                    done = self.bookland(command, *sources, "--columns", columns, "--output-format",
                                         form, "--rejects", f"r.{form}", "--summary", "s", status=3)
                    self.assert_inert(done.stdout, form)
                    self.assert_inert(self.read(f"r.{form}"), form)
                    self.assert_harmless_messages(done)
                    self.assertNotRegex(self.read("s"), CONTROL)
                    self.assertEqual(len(json.loads(self.read("s"))["sources"]), len(sources))

    def test_values_and_refusals(self):
        for seed in range(9):
            chance, form = random.Random(seed), ("csv", "tsv", "jsonl")[seed % 3]
            words = [hostile(chance, PIECES + BAD_BYTES) + "12" for _ in range(30)]
            self.assertNotRegex(self.bookland("info", "--", *words, status=1).stdout, CONTROL)
            self.assert_inert(
                self.bookland("info", "--output-format", form, "--", *words, status=1).stdout, form)
            header = os.fsencode(",".join(map(quoted, words[:5])))
            self.write("a.csv", header + b"\na,b,c,d,e" * 3)
            self.write("b.xml", f'<?xml version="1.0" encoding="x\x1b[2J{seed}"?><a/>')
            for arguments in (["a.csv", "--isbn-field", words[5]], ["b.xml"], ["./" + words[6]],
                              ["a.csv", "--ranges", "a.csv"], ["a.csv", "--encoding", words[7]]):
                process = self.start("dedup", *arguments)
                self.assertNotRegex(b"".join(process.communicate()).decode(), CONTROL)
                self.assertIn(process.returncode, (0, 2))
