"""convert on JSON: values in place, sibling keys and sibling objects."""
import json

from support import CommandTest, isbn10, isbn13, parse

OLD, NEW = "0198526636", "9780198526636"
LAYOUTS = [{}, dict(separators=(",", ":")), dict(indent=2)]


class Json(CommandTest):
    def converted(self, content, *options):
        self.write("in", content)
        self.bookland("convert", "in", "-o", "out", "--rejects", "left.csv", *options)
        self.bookland("convert", "out", "-o", "again", *options)
        self.assertEqual(self.read("again"), self.read("out"))
        return self.read("out")

    def check(self, pairs, *options, left=0):
        for layout in LAYOUTS:
            before, after = (json.dumps([dict(title="Emma", **pair[side]) for pair in pairs],
                                        **layout) for side in (0, -1))
            self.assertEqual(self.converted(before, *options), after)
            self.assertEqual(sum(bool(row["reason"]) for row in parse(self.read("left.csv"))), left)

    def test_numbers_stay_valid_json(self):
        self.check([(dict(isbn=int(OLD)), dict(isbn=int(NEW)))])
        self.check([(dict(isbn=[int(NEW), 9780804429573, 9781999920272]),
                     dict(isbn=[OLD, "080442957X", 1999920279]))], "--to", 10)
        self.check([(dict(isbn=int(NEW)), dict(isbn="978-0-19-852663-6"))], "--hyphens", "add")

    def test_sibling_keys_are_filled_or_added(self):
        two = [OLD, isbn10(1), OLD]
        self.check([
            (dict(isbn_10=OLD, n=1), dict(isbn_10=OLD, isbn_13=NEW, n=1)),
            (dict(isbn_10=two), dict(isbn_10=two, isbn_13=[NEW, isbn13(1)])),
            (dict(isbn13=None, isbn10=OLD), dict(isbn13=NEW, isbn10=OLD)),
            (dict(isbn10=OLD, ISBN_13=""), dict(isbn10=OLD, ISBN_13=NEW)),
            (dict(isbn_10=[OLD], isbn_13=[]), dict(isbn_10=[OLD], isbn_13=[NEW])),
            (dict(isbn_10=two, isbn_13=[NEW]), dict(isbn_10=two, isbn_13=[NEW, isbn13(1)])),
            (dict(isbn10=OLD, isbn13=OLD), dict(isbn10=OLD, isbn13=NEW)),
            (dict(isbn=dict(isbn10=OLD)), dict(isbn=dict(isbn10=OLD, isbn13=NEW))),
            (dict(isbn10=OLD, isbn13=isbn13(1)),)], left=1)

    def test_typed_objects(self):
        for key, ten, thirteen in ("type", "ISBN_10", "ISBN_13"), ("ProductIDType", "02", "15"):
            old, new = {key: ten, "value": OLD}, {key: thirteen, "value": NEW}
            self.check([(dict(ids=[old]), dict(ids=[old, new])), (dict(ids=[new, old]),),
                        (dict(ids=old),)], left=1)
            self.check([(dict(ids=[new]), dict(ids=[new, old]))], "--to", 10)
        self.check([(dict(ids=[dict(type="ISBN", value=OLD)]),
                     dict(ids=[dict(type="ISBN", value=NEW)]))])

    def test_a_bar_code_and_an_isbn_13_share_a_sibling(self):
        self.check([(dict(ean=NEW, isbn_13=NEW), dict(ean=NEW, isbn_13=NEW, isbn_10=OLD))],
                   "--to", 10)

    def test_open_library_dump(self):
        line = '/type/edition\t/books/OL1M\t1\t2020-01-01T00:00:00\t{"isbn_10": ["%s"]%s}\n'
        self.assertEqual(self.converted(line % (OLD, "") * 2),
                         line % (OLD, f', "isbn_13": ["{NEW}"]') * 2)

    def test_filing_keys_stay_distinct(self):
        content = json.dumps({f"ISBN:{isbn}": dict(title="Emma") for isbn in (OLD, NEW)})
        self.assertEqual(self.converted(content), content)
