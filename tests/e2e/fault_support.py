"""Runs the command with chosen calls of the C library failing; see tests/faults/inject.c."""
import itertools
import os
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from support import BOOKLAND, PATIENCE, SANITIZER, CommandTest

INJECTOR = Path(BOOKLAND).parent / "tests" / "libinject_faults.so"
FOR_GOOD = 10**9
OLDER = {"out": b"older rows", "rejects": b"older rejects", "summary": b"older summary"}
OUTPUTS = "-o", "out", "--rejects", "rejects", "--summary", "summary"


class Outcome(NamedTuple):
    status: int
    stdout: bytes
    files: dict  # all that the run's folder holds afterwards
    stderr: str


class FaultTest(CommandTest):
    """Each run has a folder of its own, which starts with the OLDER files. It finds what the test
    wrote under `..`."""

    def injecting(self, fault, first=1, last=FOR_GOOD, mark="/"):
        """The environment in which the calls from `first` to `last` fail."""
        if not INJECTOR.exists():
            self.skipTest("the build lacks the target inject_faults")
        asan = self.environment["ASAN_OPTIONS"] + ":verify_asan_link_order=0"
        return dict(self.environment, LD_PRELOAD=str(INJECTOR), ASAN_OPTIONS=asan, FAULT=fault,
                    FAULT_FIRST=str(first), FAULT_LAST=str(last), FAULT_MARK=str(mark))

    def attempt(self, arguments, fault="none", first=1, last=FOR_GOOD):
        """The outcome, or None if the run never came to the call that was to fail."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        mark = Path(f"{folder}.struck")
        for name, content in OLDER.items():
            (folder / name).write_bytes(content)
        done = subprocess.run([BOOKLAND, *map(str, arguments)], cwd=folder, capture_output=True,
                              env=self.injecting(fault, first, last, mark), timeout=PATIENCE,
                              stdin=subprocess.DEVNULL)
        files = {name: (folder / name).read_bytes() for name in os.listdir(folder)}
        shutil.rmtree(folder)
        outcome = Outcome(done.returncode, done.stdout, files, done.stderr.decode())
        return outcome if fault == "none" or mark.exists() else None

    def right_outcome(self, arguments):
        right = self.attempt(arguments)
        self.assertIn(right.status, (0, 1, 3), right.stderr)
        return right

    def assert_unharmed(self, arguments, fault, first=1):
        outcome = self.attempt(arguments, fault, first)
        self.assertIsNotNone(outcome, "no call failed")
        self.assertTrue(outcome[:3] == self.right_outcome(arguments)[:3], outcome.stderr)

    def sweep(self, arguments, fault, saying, for_good=False):
        """Fails the first call, then in a new run the second, and so on to the last. Each run must
        give the right result, or a refusal that matches `saying` and leaves the older files."""
        right, refusals = self.right_outcome(arguments), 0
        for call, outcome in self.outcomes(arguments, fault, for_good):
            place = f"{fault} {call} of {arguments}: {outcome.status}, {outcome.stderr[-2000:]}"
            if outcome.status != 2:
                self.assertTrue(outcome[:3] == right[:3], f"wrong result after {place}")
                continue
            refusals += 1
            self.assertEqual(outcome.files, OLDER, place)
            self.assertTrue(right.stdout.startswith(outcome.stdout), place)
            self.assertRegex(outcome.stderr, f"(?m)^bookland: .*({saying})", place)
        self.assertGreater(refusals, 0)

    def outcomes(self, arguments, fault, for_good):
        def attempt(call):
            return self.attempt(arguments, fault, call, FOR_GOOD if for_good else call)

        # A sanitizer makes each run slow, so it gets a sample of the many allocations.
        calls = itertools.count(1, 5 if SANITIZER and fault == "memory" else 1)
        with ThreadPoolExecutor(2) as pool:
            while True:
                batch = list(itertools.islice(calls, 4))
                outcomes = list(pool.map(attempt, batch))
                yield from (pair for pair in zip(batch, outcomes) if pair[1])
                if None in outcomes:
                    return
