"""What the tests of the saved index, the memory limit and parts share."""
import json
import random

from support import CommandTest, catalogue, isbn10, isbn13, mistyped

ALL_COLUMNS = "--columns", "isbn13,records,sources,first_file,first_record"


def feed(seed, rows, books):
    chance = random.Random(seed)
    return catalogue(*(chance.choice([isbn13, isbn13, isbn10, mistyped])(chance.randrange(books))
                       for _ in range(rows)))


class IndexTest(CommandTest):
    def result(self, *arguments, **options):
        """The rows with all columns, and the summary."""
        rows = self.bookland("dedup", *ALL_COLUMNS, *arguments, "--summary", "summary", **options)
        return rows.stdout.splitlines(), json.loads(self.read("summary"))

    def assert_same_result(self, found, expected):
        self.assert_same_lines(found[0], expected[0])
        self.assertEqual(found[1], expected[1])

    def save(self, name, *arguments, **options):
        self.assertEqual(self.bookland("dedup", *arguments, "--save", name, **options).stdout, "")
        return name

    def bytes_of(self, name):
        return (self.folder / name).read_bytes()

    def parts(self, count, *arguments, **options):
        return [self.save(f"{number}.blx", *arguments, "--part", f"{number}/{count}", **options)
                for number in range(1, count + 1)]
