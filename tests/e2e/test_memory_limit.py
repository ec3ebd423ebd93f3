"""Spilling, from any number of threads, changes nothing; other jobs say what they need."""
import random
import re

from index_support import IndexTest
from support import isbn13

TINY = "--memory", "1M"
ISBNS = [isbn13(number * 7) for number in range(20000)]


class MemoryLimit(IndexTest):
    def lists(self, count, rows):
        chance = random.Random(count)
        return [self.write(f"{count}/{number}.txt", "\n".join(chance.choices(ISBNS, k=rows)))
                for number in range(count)]

    def test_spilled_and_whole_runs_print_the_same(self):
        for sources in self.lists(3, 80000), self.lists(14, 12000):
            self.assert_refused("dedup", *sources, *TINY, "--temp-dir", "missing",
                                saying="--temp-dir")
            self.assert_same_result(self.result(*sources, *TINY, "--temp-dir", "."),
                                    self.result(*sources))
            self.assertEqual(self.bytes_of(self.save("spilled.blx", *sources, *TINY)),
                             self.bytes_of(self.save("whole.blx", *sources)))
        self.assertFalse([name for name in self.files() if name.startswith("bookland")])

    def test_threads_spill_together(self):
        source = self.write("a.txt", ("\n".join(ISBNS) + "\n") * 70)
        limited = "--memory", "64M", "--threads", 3
        self.assert_refused("dedup", source, source, *limited, "--temp-dir", "missing", "--save",
                            "x")
        self.assert_same_result(self.result(source, source, *limited), self.result(source, source))

    def test_other_jobs_stop_early_and_say_what_they_need(self):
        self.write("a.csv", "isbn,title\n" + "".join(f"{isbn},{'Emma ' * 50}\n" for isbn in ISBNS))
        for job in ("uniq", "a.csv"), ("merge", "a.csv"), ("match", "a.csv", "a.csv"):
            message = self.bookland(*job, "-o", "out", *TINY, status=2).stderr
            self.assertNotIn("out", self.files())
            need = re.search(r"it may need about --memory (\d+M)", message)[1]
            self.bookland(*job, "-o", "enough", "--memory", need)
