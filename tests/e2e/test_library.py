"""What the libraries export, which no release may take away or renumber."""
import re
import subprocess
from pathlib import Path

from support import BOOKLAND, ROOT, SANITIZER, CommandTest, books, isbn13

BUILD = Path(BOOKLAND).parent
HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "engine/include/bookland.h").read_text(), flags=re.S)
PINNED = (ROOT / "tests/fixtures/interface.txt").read_text().splitlines()
FUNCTIONS = {line for line in PINNED if line.startswith("bl_")}


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def symbols(library, scope):
    listing = output_of("nm", scope, "--defined-only", BUILD / library)
    names = set(re.findall(r"^\w+ \w (\S+)$", listing, re.MULTILINE))
    # Names with two underscores are the compiler's, and sanitizers add some.
    return {name for name in names if not (SANITIZER and name.startswith("__"))}


class Library(CommandTest):
    def test_the_shared_library_exports_the_list_and_nothing_else(self):
        self.assertEqual(symbols("libbookland.so", "--dynamic"), FUNCTIONS)
        self.assertIn("soname: [libbookland.so.1]",
                      output_of("readelf", "--dynamic", BUILD / "libbookland.so"))

    def test_the_static_library_takes_no_name_from_its_user(self):
        names = symbols("libbookland.a", "--extern-only")
        self.assertLess(FUNCTIONS, names)
        self.assertEqual([name for name in names if not name.startswith("bl_")], [])

    def test_the_header_declares_the_list(self):
        self.assertEqual(set(re.findall(r"^BL_API [^(]*?(\w+)\(", HEADER, re.MULTILINE)), FUNCTIONS)

    def test_enumerations_keep_their_numbers(self):
        bodies = re.findall(r"enum \w* ?\{(.*?)\}", HEADER, re.S)
        members = {member.strip() for body in bodies for member in body.split(",")}
        self.assertEqual(members, set(PINNED) - FUNCTIONS)

    def test_the_command_works_on_the_shared_library(self):
        command = BUILD / "tests/command_on_shared_library"
        self.assertIn("[libbookland.so.1]", output_of("readelf", "--dynamic", command))
        done = subprocess.run([command, "dedup", "-"], input=books(1, 1), env=self.environment,
                              check=True, capture_output=True, text=True)
        self.assertRegex(done.stdout, f"\n{isbn13(1)},2,")
