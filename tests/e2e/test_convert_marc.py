"""convert on MARC: each syntax gives the bytes that its writer gives for the expected fields."""
import json

from marc_support import LEADER, aleph_file, iso2709_file, marc21, mrk_file, unimarc, yaz
from support import CommandTest, isbn10, isbn13, mistyped

OLD, NEW = isbn10(1), isbn13(1)
# The fields before, after, and after --replace.
CASES = [
    ([f"020$6880-01$a{OLD} (v. 1)$qpbk.$c5.00$z{isbn10(2)}$qbad"],
     [f"020$6880-01$a{OLD} (v. 1)$qpbk.$c5.00$z{isbn10(2)}$qbad", f"020$a{NEW} (v. 1)$qpbk.$c5.00"],
     [f"020$6880-01$a{NEW} (v. 1)$qpbk.$c5.00$z{isbn10(2)}$qbad"]),
    ([f"020$a{OLD}$c5.00", f"020$a{NEW}$c5.00"], None, [f"020$a{NEW}$c5.00"]),
    ([f"020$a{NEW}", f"020$a{OLD}$c5.00"], None, [f"020$a{NEW}", "020$c5.00"]),
    ([f"776$tEmma$z{OLD}"], [f"776$tEmma$z{OLD}$z{NEW}"], [f"776$tEmma$z{NEW}"]),
    ([f"020$a{OLD[1:]}"], [f"020$a{OLD}", f"020$a{NEW}"], [f"020$a{NEW}"]),
    ([f"020$a{mistyped(1)}$z{OLD}"], None, [f"020$a{mistyped(1)}$z{OLD}"])]


def records(column):
    return [marc21(9, *((field[:3], "  " + field[3:]) for field in case[column] or case[0]))
            for case in CASES]


def json_lines(all_fields):
    def field(tag, content):
        subfields = [{part[0]: part[1:]} for part in content.split("$")[1:]]
        return {tag: {"ind1": " ", "subfields": subfields} if subfields else content}
    return "".join(json.dumps({"leader": LEADER, "fields": [field(*one) for one in fields]}) + "\n"
                   for fields in all_fields)


class Marc(CommandTest):
    def convert(self, content, *options):
        self.bookland("convert", self.write("in", content), "-o", "out", *options)
        return (self.folder / "out").read_bytes()

    def by_yaz(self, syntax):
        return lambda fields: yaz(self.folder / self.write("y", iso2709_file(fields)), "-o", syntax)

    def test_each_syntax(self):
        writers = [iso2709_file, lambda fields: mrk_file(fields).replace("\n", "\r\n").encode(),
                   lambda fields: aleph_file(fields).encode(),
                   lambda fields: json_lines(fields).encode(),
                   *map(self.by_yaz, ["line", "marcxml", "marcxchange", "json"])]
        for number, write in enumerate(writers):
            for column, options in (1, ()), (2, ("--replace",)):
                with self.subTest(writer=number, options=options):
                    out = self.convert(write(records(0)), *options)
                    self.assertEqual(self.convert(out, *options), out)
                    self.assertEqual(self.without_lengths(out, number),
                                     self.without_lengths(write(records(column)), number))

    @staticmethod
    def without_lengths(content, writer):
        """A leader's numbers mean nothing outside ISO 2709."""
        return [line for line in content.split(b"\n") if writer < 4 or b"nam a22" not in line]

    def test_unimarc_to_ten_keeps_the_ean(self):
        before = unimarc(1, ("073", f" 0$a{NEW}"))
        after = [*before[:2], ("010", f"  $a{OLD}"), *before[2:]]
        self.assertEqual(self.convert(iso2709_file([before]), "--to", 10), iso2709_file([after]))

    def test_a_full_or_damaged_record_is_left_and_reported(self):
        fields = marc21(9, ("020", f"  $a{OLD}"), *[("500", "  $a" + "x" * 9000)] * 11)
        fields.append(("500", "  $a" + "x" * (99970 - len(iso2709_file([fields])))))
        for content in iso2709_file([fields]), b"00007" + iso2709_file([fields[:5]])[5:]:
            self.assertEqual(self.convert(content), content)
            self.assertEqual(self.summary("convert", "in", "--dry-run")["unconvertible"], 1)
