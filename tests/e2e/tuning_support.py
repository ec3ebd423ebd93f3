"""Reads one file in every way that must not change the output."""
from support import CommandTest, kernels


class TunedTest(CommandTest):
    def values(self, content, columns="record,isbn13", *options, status=0):
        """The rows of `extract` as tuples, and its warnings. Small blocks, any threads, every
        kernel and a pipe have to agree on both."""
        content = content.encode() if isinstance(content, str) else content
        command = "extract", "--columns", columns, "--no-header", "--output-format", "tsv", *options
        self.write("input", content)
        plain = self.bookland(*command, "input", "--threads", 1, status=status)
        for kernel, threads, size in zip(kernels() * 3, (3, 2, 8), (64, 333, "4K")):
            tuned = self.bookland(*command, "input", "--kernel", kernel, "--threads", threads,
                                  "--block-size", size, status=status)
            self.assert_same_lines(tuned.stdout.split("\n"), plain.stdout.split("\n"))
            self.assertEqual(warnings(tuned), warnings(plain))
        piped = self.start(*command, "-", "--block-size", 64)
        self.assertEqual(piped.communicate(content)[0].decode(), plain.stdout)
        self.assertEqual(piped.returncode, status)
        return [tuple(line.split("\t")) for line in plain.stdout.splitlines()], warnings(plain)

    def assert_format(self, content, name):
        self.assertIn(f"input: {name}", self.bookland("dedup", self.write("input", content)).stderr)


def warnings(done):
    return [line for line in done.stderr.splitlines() if "warning: " in line]
