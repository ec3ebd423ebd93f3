"""What a person sees on standard error: the progress bar and the closing summary."""
import fcntl
import os
import pty
import select
import struct
import termios
import time

from support import PATIENCE, CommandTest, books, catalogue, isbn13, mistyped

CLEAR = "\r\x1b[K"


class Summary(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.csv", catalogue(*map(isbn13, range(1200)), isbn13(0), mistyped(1)))
        self.write("b.tsv", books(1, 2, 5000).replace(",", "\t"))

    def lines(self, *arguments, **options):
        return [" ".join(line.split())
                for line in self.bookland(*arguments, **options).stderr.splitlines()]

    def test_dedup(self):
        lines = self.lines("dedup", "a.csv", "b.tsv", "--min-sources", 2, "-o", "out.csv")
        self.assertRegex("\n".join(lines), r"(?i)a\.csv: .*csv.*isbn.*\nb\.tsv: .*t(sv|ab).*isbn")
        for line in ("records valid bad_checksum distinct alone source",
                     "1,202 1,201 1 1,200 1,198 a.csv", "3 3 0 3 1 b.tsv",
                     "1,205 1,204 1 1,201 1,199 (all)", "Overlap: 2 ISBNs in more than one source",
                     "2 in both a.csv and b.tsv",
                     "Found 1,201 distinct ISBNs. Wrote 2 rows to out.csv."):
            self.assertIn(line, lines)

    def test_check(self):
        self.assertEqual(self.lines("check", "a.csv", status=1)[-1],
                         "Found 1 fault in 1,202 values. Wrote 1 row to standard output.")

    def test_the_largest_overlaps_come_first(self):
        names = [self.write(f"s{n}", books(*range(n))) for n in range(1, 21)]
        lines = self.lines("dedup", *names)
        pairs = [line for line in lines if " in both " in line]
        self.assertEqual(pairs[0], "19 in both s19 and s20")
        self.assertEqual([int(line.split()[0]) for line in pairs],
                         [19] + [18] * 2 + [17] * 3 + [16] * 4)
        self.assertIn("... 180 more pairs", lines)

    def test_quiet_leaves_errors_and_warnings(self):
        self.assertEqual(self.lines("dedup", "a.csv", "--quiet"), [])
        self.assert_refused("dedup", "missing.csv", "--quiet", saying="missing.csv")
        self.write("short.csv", catalogue(*range(41000000, 41000200)))
        self.assertIn("warning", self.bookland("dedup", "short.csv", "--quiet").stderr)

    def test_control_characters_never_reach_the_terminal(self):
        odd = "x\x1b[2J\x07\u009b\u202e"
        self.write(odd, f"sku,isbn{odd}\n1,{isbn13(1)}\n")
        self.write("none.csv", f"title,{odd}\nOne,2\nTwo,3\n")
        for status, *arguments in ((0, "dedup", odd, "a.csv", "-o", f"{odd}.csv"), (2, odd + "y"),
                                   (2, "dedup", "none.csv"), (2, "dedup", f"--{odd}"),
                                   (2, "dedup", f"{odd}-missing"), (1, "info", odd + "1")):
            done = self.bookland(*arguments, status=status)
            self.assertNotRegex(done.stdout + done.stderr, "[\x1b\x07\u009b\u202e]")


class Progress(CommandTest):
    def watch(self, *options, width=100, on_terminal=True):
        """What standard error shows of an extract that is held up by a slow reader of its rows."""
        screen, terminal = pty.openpty() if on_terminal else os.pipe()
        self.addCleanup(os.close, screen)
        if on_terminal:
            fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, width, 0, 0))
        self.write("a.csv", books(1) + f"A book,{isbn13(2)}\n" * 200000)
        feeder = self.start("extract", "a.csv", "-q", "--columns", "isbn13")
        process = self.start("extract", "--block-size", "16K", *options, stdin=feeder.stdout,
                             stderr=terminal)
        os.close(terminal)
        process.stdout.read(1)
        time.sleep(0.4)
        return self.drain(process, screen)

    def drain(self, process, screen):
        shown, streams = b"", [process.stdout.fileno(), screen]
        while streams:
            [stream, *_] = select.select(streams, [], [], PATIENCE)[0]
            try:
                data = os.read(stream, 65536)
            except OSError:  # how a terminal ends
                data = b""
            shown += data if stream == screen else b""
            streams = [other for other in streams if data or other != stream]
        self.assertEqual(process.wait(PATIENCE), 0)
        return shown.decode()

    def test_bar_with_rate_and_time_left_is_gone_before_the_summary(self):
        _, bar, *_, rest = self.watch("a.csv").split(CLEAR)
        duration = r"([\d.]+ s|\d+ min \d+ s|\d+ h \d+ min)"  # which one depends on the machine
        self.assertRegex(bar, rf"^\[#*-+\] +\d+% .* of 4\.2 MB +[\d.]+ .?B/s +{duration} left$")
        self.assertTrue(rest.lstrip().startswith("Read 1 file (4.2 MB)"), rest)

    def test_a_pipe_has_no_end_in_sight(self):
        self.assertRegex(self.watch("-").split(CLEAR)[1], r"B read .*B/s .* so far$")

    def test_a_narrow_terminal(self):
        drawings = self.watch("a.csv", width=30).split(CLEAR)[1:-1]
        self.assertEqual(max(map(len, drawings)), 29)

    def test_no_bar_unless_wanted(self):
        self.assertEqual(self.watch("a.csv", "--quiet"), "")
        self.assertNotIn(CLEAR, self.watch("a.csv", on_terminal=False))
        self.environment["TERM"] = "dumb"
        self.assertNotIn(CLEAR, self.watch("a.csv"))
