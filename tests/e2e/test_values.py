"""extract, check and info, and the options that change how a value is read."""
import json

from support import CommandTest, books, catalogue, isbn10, isbn13, mistyped, parse

BY_STATUS = {"valid": isbn13(1), "bad_checksum": mistyped(2), "bad_length": isbn13(3)[:-1],
             "lossy": "9.78019E+12", "not_isbn": "0003-598X", "placeholder": "1111111111"}
UNDEFINED = "9786795055128"


class Extract(CommandTest):
    def test_a_row_per_value_in_input_order(self):
        self.write("a.csv", catalogue(isbn13(2), "n/a", "", isbn10(1)))
        self.assertEqual(self.bookland("extract", "a.csv").stdout,
                         "source,record,field,raw,status,isbn13,role,notes\n"
                         f"a.csv,1,isbn,{isbn13(2)},valid,{isbn13(2)},own,\n"
                         f"a.csv,4,isbn,{isbn10(1)},valid,{isbn13(1)},own,isbn10\n")

    def test_every_status(self):
        rows = self.rows("extract", self.write("a.csv", catalogue(*BY_STATUS.values())))
        self.assertEqual({row["status"]: row["raw"] for row in rows}, BY_STATUS)
        self.assertEqual([row["isbn13"] for row in rows], [isbn13(1)] + [""] * 5)

    def test_places(self):
        text = f'id,title,isbn\nr1,"Two\nlines",\n\nr2,Né,{isbn13(1)} (pbk.)\n'
        self.write("in/a.csv", text)
        [row] = self.rows("extract", "x=in/a.csv", "--columns",
                          "source,file,record,line,offset,record_id,qualifier")
        self.assertIn("pbk", row.pop("qualifier"))
        self.assertEqual(row, {"source": "x", "file": "in/a.csv", "record": "2", "line": "5",
                               "offset": str(text.encode().index(b"978")), "record_id": "r2"})

    def test_in_text_the_record_is_the_line(self):
        self.write("a.txt", f"Some words on books.\n\nSee ISBN {isbn10(1)}, and order "
                            f"{isbn10(2)} too.\nAlso {isbn13(3)} is good.\n")
        self.assertEqual([(row["record"], row["isbn13"]) for row in self.rows("extract", "a.txt")],
                         [("3", isbn13(1)), ("4", isbn13(3))])


class Check(CommandTest):
    def test_sound_file(self):
        self.assertEqual(self.bookland("check", self.write("a.csv", books(1, 2))).stdout,
                         "source,record,line,field,raw,status,role,notes,suggestion\n")

    def test_only_the_faults_are_listed(self):
        self.write("a.csv", catalogue(*BY_STATUS.values()))
        self.assertEqual(self.column("status", "check", "a.csv", status=1), list(BY_STATUS)[1:])

    def test_a_mend_is_suggested_and_not_applied(self):
        self.write("a.csv", catalogue("9780571089003"))
        [row] = self.rows("check", "a.csv", "--columns", "suggestion,suggestion_reason", status=1)
        self.assertEqual(row["suggestion"], "9780571089000")
        self.assertTrue(row["suggestion_reason"])
        self.assert_books([], "a.csv")

    def test_a_cancelled_value_is_shown_and_does_not_fail(self):
        self.write("a.csv", f"isbn,isbn_invalid\n{isbn13(1)},{mistyped(1)}\n")
        self.assertEqual(self.column("role", "check", "a.csv"), ["cancelled"])

    def test_rejects_are_the_rows_of_check(self):
        self.write("a.csv", catalogue(*BY_STATUS.values()))
        faults = self.bookland("check", "a.csv", status=1).stdout
        for command in "dedup", "extract":
            done = self.bookland(command, "a.csv", "--rejects", f"{command}.csv")
            self.assertEqual(parse(self.read(f"{command}.csv")), parse(faults))
            self.assertEqual(done.stdout, self.bookland(command, "a.csv").stdout)


class Info(CommandTest):
    def test_lines_by_default(self):
        done = self.bookland("info", "92-95055-12-8")
        for line in "status: +valid", "isbn13: +9789295055124", "hyphenated: +978-92-95055-12-4":
            self.assertRegex(done.stdout, f"(?m)^{line}$")
        self.assertEqual(done.stderr, "")

    def test_a_table_on_request(self):
        line = self.bookland("info", isbn10(1), "--output-format", "jsonl").stdout
        self.assertEqual(json.loads(line)["isbn13"], isbn13(1))
        self.bookland("info", isbn10(1), "-o", "out.csv")
        self.assertEqual(parse(self.read("out.csv"))[0]["isbn13"], isbn13(1))

    def test_exits_with_1_for_any_value_that_is_not_an_isbn(self):
        self.assertEqual(self.column("status", "info", *BY_STATUS.values(), status=1),
                         list(BY_STATUS))
        self.bookland("info", "hello", status=1)


class Options(CommandTest):
    def test_strict_turns_padding_off(self):
        self.write("a.csv", catalogue(isbn10(1).lstrip("0")))
        self.assert_books([1], "a.csv")
        self.assertIn("padded", self.column("notes", "extract", "a.csv")[0])
        self.assert_books([], "a.csv", "--strict")

    def test_require_range(self):
        self.write("a.csv", catalogue(UNDEFINED))
        [row] = self.rows("extract", "a.csv")
        self.assertEqual((row["status"], row["notes"]), ("valid", "unknown_range"))
        self.assertEqual(self.column("status", "check", "a.csv", "--require-range", status=1),
                         ["unknown_range"])
        self.assert_books([], "a.csv", "--require-range")
        self.bookland("info", UNDEFINED, "--require-range", status=1)

    def test_ignore_takes_any_spelling(self):
        self.write("a.csv", books(1, 2, 3))
        self.write("ignore.txt", f"{isbn10(1)}\r\n\r\n978-{isbn13(3)[3:]}\r\n")
        self.assert_books([2], "a.csv", "--ignore", "ignore.txt")
        self.assertEqual(self.column("status", "extract", "a.csv", "--ignore", "ignore.txt"),
                         ["placeholder", "valid", "placeholder"])
        self.bookland("info", isbn13(1), "--ignore", "ignore.txt", status=1)
        self.assert_refused("dedup", "a.csv", "--ignore", "gone.txt", saying="gone.txt")

    def test_roles(self):
        self.write("a.csv", "isbn,isbn_invalid,related_isbn\n"
                            f"{isbn13(1)},{isbn13(3)},{isbn13(4)}\n{isbn13(2)} (set),,\n")
        self.assertEqual(self.column("role", "extract", "a.csv"),
                         ["own", "cancelled", "related", "set"])
        self.assert_books([1, 2], "a.csv")
        self.assert_books([1], "a.csv", "--roles", "own")
        self.assert_books([3, 4], "a.csv", "--roles", "related,cancelled")
