"""ranges: showing, installing and exporting range data."""
import datetime
import re

from support import CommandTest, catalogue

ISBN, REAL, MADE_UP = "9789295055124", "978-92-95055-12-4", "978-92-950-5512-4"


def range_message(days_old):
    """A message in the agency's format whose one group has only three-digit registrants."""
    date = datetime.datetime.now(datetime.timezone.utc) - datetime.timedelta(days=days_old)
    return f"""<?xml version="1.0" encoding="utf-8"?>
<ISBNRangeMessage><MessageSource>A test</MessageSource>
<MessageDate>{date:%a, %d %b %Y %H:%M:%S} GMT</MessageDate>
<EAN.UCCPrefixes><EAN.UCC><Prefix>978</Prefix><Agency>All books</Agency><Rules>
<Rule><Range>9200000-9299999</Range><Length>2</Length></Rule></Rules></EAN.UCC></EAN.UCCPrefixes>
<RegistrationGroups><Group><Prefix>978-92</Prefix><Agency>Nowhere</Agency><Rules>
<Rule><Range>0000000-9999999</Range><Length>3</Length></Rule></Rules></Group></RegistrationGroups>
</ISBNRangeMessage>
"""


class Ranges(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("new.xml", range_message(3))

    def facts(self, *arguments):
        return dict(re.findall(r"^(\w+): (.*)", self.bookland("ranges", *arguments).stdout, re.M))

    def hyphenated(self, *options):
        return self.column("hyphenated", "dedup", "-", *options, feed=catalogue(ISBN))[0]

    def test_built_in(self):
        facts = self.facts()
        self.assertEqual(facts["origin"], "built-in")
        self.assertGreater(int(facts["groups"]), 200)
        self.assertEqual(self.hyphenated(), REAL)

    def test_a_file_for_one_run(self):
        facts = self.facts("--ranges", "new.xml")
        self.assertEqual([facts[name] for name in ("origin", "path", "groups", "rules")],
                         ["file", "new.xml", "1", "1"])
        self.assertIn(facts["age"], ["3 days", "4 days"])  # midnight may have passed
        self.assertEqual(self.hyphenated("--ranges", "new.xml"), MADE_UP)
        self.assertEqual(self.column("agency", "info", ISBN, "--ranges", "new.xml"), ["Nowhere"])
        self.assertEqual(self.hyphenated(), REAL)

    def test_old_data_is_called_old(self):
        self.write("old.xml", range_message(400))
        self.assertIn("over a year old", self.bookland("ranges", "--ranges", "old.xml").stdout)
        self.assertNotIn("year old", self.bookland("ranges", "--ranges", "new.xml").stdout)

    def test_install_a_file(self):
        self.assertEqual(self.facts("install", "new.xml")["groups"], "1")
        (self.folder / "new.xml").unlink()
        self.assertEqual(self.facts()["origin"], "installed")
        self.assertTrue(self.facts()["path"].startswith(self.environment["XDG_DATA_HOME"]))
        self.assertEqual(self.hyphenated(), MADE_UP)

    def test_install_standard_input(self):
        done = self.bookland("ranges", "install", "-", "--quiet", feed=range_message(1))
        self.assertEqual((done.stdout, self.hyphenated()), ("", MADE_UP))

    def test_a_bad_file_leaves_the_installed_one(self):
        self.bookland("ranges", "install", "new.xml")
        for content in range_message(1)[:-60], "<html>Not found</html>", "":
            self.assert_refused("ranges", "install", self.write("bad.xml", content),
                                saying="bad.xml")
            self.assert_refused("dedup", "-", "--ranges", "bad.xml", saying="bad.xml")
        self.assertEqual(self.hyphenated(), MADE_UP)

    def test_an_export_loads_as_the_same_rules(self):
        for options in (), ("--ranges", "new.xml"):
            self.bookland("ranges", "export", *options, "-o", "table.txt")
            self.assertEqual(self.facts("--ranges", "table.txt")["version"],
                             self.facts(*options)["version"])
            self.assertEqual(self.bookland("ranges", "export", "--ranges", "table.txt").stdout,
                             self.read("table.txt"))

    def test_mistakes(self):
        self.assert_refused("ranges", "instal", saying="did you mean install?")
        self.assert_refused("ranges", "install", saying="one file")
        self.assert_refused("ranges", "install", "--ranges", "new.xml", saying="one file")
        self.assert_refused("ranges", "export", "table.txt", saying="-o FILE")
        self.assert_refused("ranges", "-o", "table.txt", saying="ranges export")
        self.assert_refused("ranges", "export", "--ranges", "new.xml", "-o", "./new.xml",
                            saying="is the input")
