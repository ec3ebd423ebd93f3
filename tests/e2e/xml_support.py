"""What the tests of the XML formats share."""
import json

from support import CommandTest, isbn13, kernels


class XmlTest(CommandTest):
    def found(self, document, *arguments, columns="record,isbn13,role", **options):
        rows = self.rows("extract", self.write("in", document), "--columns", columns, *arguments,
                         **options)
        return [tuple(row.values()) for row in rows]

    def assert_own(self, document, numbers, *arguments, **options):
        """Record n holds book numbers[n - 1] and nothing else; None if it holds none."""
        self.assert_same_lines(self.found(document, *arguments, **options),
                               [(str(at), isbn13(number), "own")
                                for at, number in enumerate(numbers, 1) if number is not None])

    def assert_own_every_way(self, document, numbers):
        for size in 64, 1024:
            for threads in 1, 4:
                self.assert_own(document, numbers, "--block-size", size, "--threads", threads)
        for kernel in kernels():
            self.assert_own(document, numbers, "--kernel", kernel)
        self.assert_books(sorted(numbers), "-", "--block-size", 64, feed=document)

    def assert_second_passed_over(self, document):
        """Of the records of books 1 to 3."""
        for size in 64, 65536:
            self.assert_own(document, [1, None, 3], "--block-size", size, status=3)
        self.assertIn("in: record 2 at byte ", self.bookland("dedup", "in", status=3).stderr)

    def assert_never_whole_when_cut(self, document):
        for end in *range(5, len(document), 41), document.index(">") + 1, document.rindex("<"), -1:
            with self.subTest(end=end):
                self.assert_refused("dedup", self.write("in", document[:end]), saying="cut off")
        body, end_tag = document[:document.rindex("<")], document[document.rindex("<"):]
        for size in 64, 65536:
            self.assert_refused("dedup", self.write("in", f"{body}</stray>"), "--block-size", size,
                                saying="cut off")
        self.bookland("dedup", self.write("in", f"{body}</stray>{end_tag}"))

    def assert_loads_nothing(self, document):
        """`document` has "&book;" where a second record's ISBN would stand."""
        self.write("outside", isbn13(2))
        self.write("outside.dtd", f'<!ENTITY book "{isbn13(2)}">')
        laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
        for doctype in ('SYSTEM "outside.dtd"', '[<!ENTITY book SYSTEM "outside">]',
                        f'[<!-- it\'s ] --><!ENTITY book "{isbn13(2)}">]',
                        f'[<!ENTITY e0 "<a>">{laughs}<!ENTITY book "&e12;">]'):
            with self.subTest(doctype=doctype):
                self.assert_books([1], self.write("in", f"<!DOCTYPE a {doctype}>{document}"))

    def assert_any_encoding(self, document, numbers):
        """`document` has letters outside ASCII."""
        for declared, real in (("UTF-16", "utf-16"), ("UTF-16", "utf-16-be"), ("UTF-16", "utf-8"),
                               ("UTF-8", "cp1252"), ("UTF-8", "utf-16"), ("ISO-8859-1", "utf-8")):
            with self.subTest(declared=declared, real=real):
                text = f'<?xml version="1.0" encoding="{declared}"?>{document}'
                self.assert_own(text.encode(real), numbers)

    def assert_detected(self, words):
        self.assertIn(words, json.dumps(self.summary("dedup", "in")))
