"""MARC 21 and UNIMARC as ISO 2709, MarcEdit text and Aleph sequential."""
import random

from marc_support import (aleph_file, iso2709, iso2709_file, marc21, mrk_file, subfields_by_yaz,
                          unimarc)
from support import books, isbn10, isbn13, mistyped
from tuning_support import TunedTest

WRITERS = iso2709_file, mrk_file, aleph_file
MARC21 = marc21(1, ("010", f"  $a{isbn10(90)}"), ("020", f"  $a{isbn10(2)}$q(set)"),
                ("020", f"  $z{isbn13(3)}"), ("024", f"3 $a{isbn13(4)}"),
                ("024", f"8 $a{isbn13(91)}"), ("024", "3 $a4006381333931"),
                ("500", f"  $aISBN {isbn13(92)}"), ("776", f"08$tOnline$z{isbn13(5)}"))
UNIMARC = unimarc(1, ("010", f"  $a{isbn10(2)}$bset$z{isbn13(3)}"), ("020", f"  $a{isbn10(90)}"),
                  ("073", f" 0$a{isbn13(4)}"), ("452", f" 1$1010  $a{isbn13(5)}"))
ROLES = "own", "set", "cancelled", "own", "related"


def numbered(*numbers):
    """The rows of records that each hold the book with their own number."""
    return [(str(number), isbn13(number)) for number in numbers]


class Fields(TunedTest):
    def test_roles_in_every_syntax(self):
        for record, fields in ((MARC21, ("020$a", "020$a", "020$z", "024$a", "776$z")),
                               (UNIMARC, ("010$a", "010$a", "010$z", "073$a", "452"))):
            expected = [("id1", field, role, isbn13(number))
                        for number, (field, role) in enumerate(zip(fields, ROLES), 1)]
            for write in WRITERS:
                with self.subTest(fields=fields, syntax=write.__name__):
                    found = self.values(write([record] * 3), "record_id,field,role,isbn13")
                    self.assertEqual(found, (expected * 3, []))
                    self.assert_books([1, 2, 4], "input")
                    self.assert_books([3, 5], "input", "--roles", "cancelled,related")

    def test_the_flavour_is_told_per_file(self):
        self.write("a", iso2709(marc21(1, ("010", f"  $a{isbn10(2)}"))))
        self.write("b", iso2709(unimarc(3, ("020", f"  $a{isbn10(4)}"))))
        self.assert_books([1, 3], "a", "b")
        self.assert_books([2, 3], "a", "b", "--marc-flavour", "unimarc")
        self.assert_books([1, 4], "a", "b", "--marc-flavour", "marc21")

    def test_chosen_fields(self):
        self.write("a", iso2709([*MARC21, ("949", f"  $a{isbn13(6)}$i{isbn13(7)}")]))
        self.assert_books([7], "a", "--isbn-field", "949$i")
        self.assert_books([1, 2, 6], "a", "--isbn-field", "949", "--isbn-field", "020a")
        self.assert_books([], "a", "--isbn-field", "020z")
        self.assert_refused("dedup", "a", "--isbn-field", "010a", saying="--marc-flavour")
        self.assert_refused("dedup", "a", "--isbn-field", "isbn", saying="020a")

    def test_yaz_reads_the_same(self):
        chance = random.Random(1)

        def field():
            value = chance.choice([isbn13, isbn10, mistyped])(chance.randrange(500))
            return (chance.choice(["020", "020", "035", "500", "776"]),
                    f"  ${chance.choice('acz')}{value}$9{'é本' * chance.randrange(1, 40)}")
        records = [marc21(n, *(field() for _ in range(chance.randrange(9)))) for n in range(200)]
        path = self.folder / self.write("yaz.mrc", iso2709_file(records))
        expected = [(str(record), name, value) for record, name, value in subfields_by_yaz(path)
                    if name in ("020$a", "020$z", "776$z")]
        self.assertGreater(len(expected), 300)
        for write in WRITERS:
            self.assert_same_lines(self.values(write(records), "record,field,raw")[0], expected)

    def test_recognition(self):
        names = "marc", "mrk", "aleph"
        for write, name, words in zip(WRITERS, names, ("ISO 2709", "MarcEdit", "Aleph")):
            self.assert_format(write([marc21(1)]), words)
            self.assert_books([1], "input", "--input-format", name)
        for quoted in iso2709(marc21(2)).decode(), mrk_file([marc21(2)]), aleph_file([marc21(2)]):
            self.assert_books([1, 3], "-", feed=books(1) + f'"{quoted}",{isbn13(3)}\n')


class Damage(TunedTest):
    def around(self, middle):
        return iso2709(marc21(1)) + middle + iso2709(marc21(3))

    def test_is_read_through_with_one_warning(self):
        accented = [("001", "é" * 9), *marc21(2, title="Élan 本")[1:]]
        sound = iso2709(marc21(2))
        kinds = {
            "lengths in characters": iso2709(accented, lambda field: len(field.decode())),
            "oversize": iso2709([("505", "0 $a" + "x" * 9000)] * 12 + marc21(2)),
            "line end": sound + b"\r\n",
            "lost terminator": sound[:-1],
            "short leader": sound[:23] + sound[24:],
            "long leader": sound[:23] + b" " + sound[23:],
            "no length": b"00000" + sound[5:],
            "length takes in the next record": b"%05d" % (2 * len(sound)) + sound[5:],
            "UTF-8 flagged as MARC-8": iso2709(accented, flag=" "),
            "Latin-1 flagged as UTF-8": iso2709(marc21(2, title="Élan"), encoding="latin-1"),
        }
        for kind, record in kinds.items():
            with self.subTest(kind):
                rows, warnings = self.values(self.around(record) * 2, "isbn13")
                self.assertEqual(rows, [(isbn13(n),) for n in (1, 2, 3) * 2])
                self.assertEqual(len(warnings), 1)
                self.assertIn("record 2 ", warnings[0])

    def test_an_unreadable_record_costs_only_itself(self):
        sound = iso2709(marc21(2))
        for record in sound[:40] + sound[47:], sound[:90], b"not a record\x1d":
            with self.subTest(record):
                rows, warnings = self.values(self.around(record), status=3)
                self.assertEqual(rows, numbered(1, 3))
                self.assertIn(f"record 2 at byte {len(sound)} was passed over", warnings[0])

    def test_a_cut_off_file_is_refused(self):
        record = iso2709(marc21(1))
        for size in 1, 5, 23, 24, 40, 73, 100, len(record) - 2, len(record) - 1:
            for before in (b"", record)[size < 40:]:
                with self.subTest(size=size, first=not before):
                    self.write("cut", before + record[:size])
                    self.assert_refused("dedup", "cut", "--block-size", 64, saying="cut off")

    def test_look_alikes_in_data_mislead_no_thread(self):
        inner = iso2709(marc21(99)).decode()
        for decoy in inner[:72], "\x1d", "\x1d" + inner[:72], inner.replace("\x1e", "^"):
            with self.subTest(decoy):
                records = [[("009", decoy * 3), *marc21(n, ("500", f"  $a{decoy}"))]
                           for n in range(1, 30)]
                self.assertEqual(self.values(iso2709_file(records))[0], numbered(*range(1, 30)))
