"""Runs each "$ command" of the manual among the samples, and expects the lines shown below it."""
import re
import shutil
import subprocess
from pathlib import Path

from support import BOOKLAND, PATIENCE, ROOT, CommandTest

EXAMPLE = re.compile(r"^    \$ ((?:.*\\\n)*.*)\n((?:    (?!\$ ).*\n)*)", re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FOUND_FAULTS = 1


class Manual(CommandTest):
    def run_example(self, command, folder):
        command = command.replace("../../build/bookland", "bookland")
        path = f"{Path(BOOKLAND).parent}:{self.environment['PATH']}"
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder,
                              env=dict(self.environment, PATH=path), stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=PATIENCE)
        judges = command.startswith(("bookland check", "bookland info"))
        self.assertIn(done.returncode, [0, FOUND_FAULTS] if judges else [0], done.stderr)
        return done.stdout

    def test_examples(self):
        examples = 0
        for page in PAGES:
            folder = shutil.copytree(ROOT / "docs/samples", self.folder / page.name)
            for command, shown in EXAMPLE.findall(page.read_text()):
                if command == "cd docs/samples":
                    continue
                examples += 1
                with self.subTest(page=page.name, command=command):
                    self.assertEqual(self.run_example(command, folder).splitlines(),
                                     [line[4:] for line in shown.splitlines()])
        self.assertGreater(examples, 5)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
