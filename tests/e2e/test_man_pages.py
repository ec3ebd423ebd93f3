"""Reads the man pages that the build wrote, through man, and installs them."""
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import BOOKLAND, COMMANDS, PATIENCE, SHARE, CommandTest


def flat(text):
    return " ".join(text.split())


class Installation(CommandTest):
    def test_each_file_goes_where_its_reader_looks(self):
        debian = Path("/etc/debian_version").exists()
        for prefix, zsh in (("usr/local", "site-functions"),
                            ("usr", "vendor-completions" if debian else "site-functions")):
            subprocess.run(["cmake", "--install", SHARE.parent / "engine/cli/describe", "--prefix",
                            f"/{prefix}"], env=dict(self.environment, DESTDIR=str(self.folder)),
                           check=True, capture_output=True, timeout=PATIENCE)
            for name in ("man/man1/bookland-dedup.1", "bash-completion/completions/bookland",
                         f"zsh/{zsh}/_bookland", "fish/vendor_completions.d/bookland.fish"):
                self.assertIn("dedup", self.read(f"{prefix}/share/{name}"))


@unittest.skipUnless(shutil.which("man") and shutil.which("mandb"), "man-db is not installed")
class ManPages(CommandTest):
    def page(self, name):
        # Minimal systems divert man to a script that only says that it is missing.
        man = shutil.which("man.REAL") or "man"
        done = subprocess.run([man, "--warnings=w", "-M", SHARE, name], capture_output=True,
                              env=dict(self.environment, MANWIDTH="80", LC_ALL="C.UTF-8"),
                              encoding="utf-8", timeout=PATIENCE)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertLessEqual(max(map(len, done.stdout.splitlines())), 80)
        return flat(done.stdout)

    def test_overview_leads_to_every_page(self):
        page = self.page("bookland")
        self.assertEqual(re.findall(r"bookland-(\w+)\(1\)", page), [*COMMANDS, "slurm"])
        self.assertIn(self.bookland("--version").stdout.splitlines()[0].capitalize(), page)
        self.assertIn(flat(self.bookland("--help").stdout.split("Exit status:")[1]), page)

    def test_each_page_has_the_options_and_examples_of_help(self):
        for command in COMMANDS:
            page, text = self.page(f"bookland-{command}"), self.bookland(command, "--help").stdout
            entries = re.findall(r"^  (?:-|bookland).*(?:\n {28}.*)*", text, re.M)
            self.assertGreater(len(entries), 5)
            for entry in entries:
                self.assertIn(flat(entry), page)

    def test_the_page_of_the_slurm_script_is_its_help(self):
        done = subprocess.run([f"{BOOKLAND}-slurm", "--help"], capture_output=True, text=True,
                              env=self.environment, check=True, timeout=PATIENCE)
        self.assertIn(flat(done.stdout), self.page("bookland-slurm"))
