"""Sources: how they are named, where they come from, and how their fields are found."""
import os
import resource

from support import PATIENCE, CommandTest, books, isbn10, isbn13, parse


class Naming(CommandTest):
    def sources(self, *arguments, **options):
        return self.column("sources", "dedup", *arguments, **options)

    def test_base_names_grow_only_where_they_clash(self):
        paths = [self.write(path, books(1)) for path in ("x/p/a.csv", "x/q/a.csv", "x/q/b.csv")]
        self.assertEqual(self.sources(*paths), ["p/a.csv|q/a.csv|b.csv"])

    def test_a_folder_is_one_source_read_by_name(self):
        for name, number in ("b.csv", 1), ("c.csv", 3), ("a.csv", 2):
            self.write(f"feed/{name}", books(number))
        self.assertEqual(self.sources("feed/"), ["feed"] * 3)
        self.assertEqual(self.column("file", "extract", "feed"),
                         ["feed/a.csv", "feed/b.csv", "feed/c.csv"])

    def test_one_name_for_several_paths(self):
        self.write("a", books(1))
        self.write("b", books(1, 2))
        self.write("c=d", books(2))
        self.assertEqual(self.sources("ours=a", "theirs=b", "ours=c=d"), ["ours|theirs"] * 2)

    def test_an_argument_that_exists_is_a_path(self):
        self.write("year=2020", books(1))
        self.write("2020", books(2))
        self.assertEqual(self.sources("year=2020"), ["year=2020"])

    def test_a_missing_path_is_reported_whole(self):
        self.assert_refused("dedup", "feeds/year=2020/a.csv", saying="feeds/year=2020/a.csv")

    def test_thousands_of_sources_with_few_descriptors(self):
        names = [self.write(f"s{n}.csv", books(0, n)) for n in range(1, 3001)]
        done = self.bookland("dedup", *names, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_NOFILE, (256, 256)))
        self.assert_same_lines([row["sources"] for row in parse(done.stdout)],
                               ["|".join(names), *names])
        self.assertLess(len(done.stderr.splitlines()), 30)
        self.assertIn("s1.csv and 2,999 others", done.stderr)
        self.assertIn("Overlap: 1 ISBN in more", done.stderr)
        self.assert_books([2999], *names, "--in", "s2999.csv", "--not-in", "s70.csv")


class Streams(CommandTest):
    def test_standard_input_as_a_pipe(self):
        self.assert_books(range(20000), "-", feed=books(*range(20000)))
        self.assertEqual(self.column("sources", "dedup", "feed=-", feed=books(1)), ["feed"])

    def test_standard_input_as_a_file_is_read_from_where_it_stands(self):
        self.write("a.txt", f"{isbn13(1)}\n{isbn13(2)}\n")
        with open(self.folder / "a.txt", "rb", buffering=0) as file:
            file.readline()
            self.assert_books([2], "-", stdin=file)

    def test_a_pipe_by_name_beside_a_file(self):
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        os.write(writer, books(2).encode())
        os.close(writer)
        self.assert_books([1, 2], self.write("a.csv", books(1)), f"/dev/fd/{reader}",
                          pass_fds=[reader])

    def test_a_pipe_that_gives_a_few_bytes_at_a_time(self):
        process = self.start("dedup", "-", "--columns", "isbn13", "--no-header", bufsize=0)
        for byte in books(*range(50)).encode():
            process.stdin.write(bytes([byte]))
        self.assertEqual(process.communicate(timeout=PATIENCE)[0].decode().split(),
                         [isbn13(n) for n in range(50)])

    def test_empty_input(self):
        self.assert_books([], self.write("empty.csv", ""), "-")


class Fields(CommandTest):
    def test_delimiter_is_told_from_content(self):
        for delimiter in ",", "\t", ";", "|":
            self.assert_books([1, 2], self.write("a.csv", books(1, 2).replace(",", delimiter)))

    def test_delimiter_given(self):
        for given, delimiter in (":", ":"), ("tab", "\t"):
            self.write("a", f"a,b,c{delimiter}isbn\n1,2,{isbn13(2)}{delimiter}{isbn13(1)}\n")
            self.assert_books([1], "a", "--delimiter", given)

    def test_columns_are_told_from_values(self):
        rows = "".join(f"Book {n},{isbn13(n)},9.99\n" for n in range(9))
        self.assert_books(range(9), self.write("bare.csv", rows))
        self.assert_books(range(9), self.write("named.csv", "title,code,price\n" + rows))

    def test_no_isbn_column(self):
        self.write("a.csv", "title,price\nOne,9.99\nTwo,5.00\n")
        self.assert_refused("dedup", "a.csv", saying=["a.csv", "title", "price", "--isbn-field"])

    def test_isbn_field(self):
        self.write("a.csv", f"isbn,old,new\n{isbn13(1)},{isbn13(2)},{isbn13(3)}\n")
        self.assert_books([1], "a.csv")
        self.assert_books([2], "a.csv", "--isbn-field", "old")
        self.assert_books([2, 3], "a.csv", "--isbn-field", "old", "--isbn-field", 3)
        self.assert_refused("dedup", "a.csv", "--isbn-field", "newer", saying="newer")

    def test_input_format(self):
        self.write("a", f"{isbn10(1)}\n{isbn13(2)}")
        for name in "list", "csv", "tsv":
            self.assert_books([1, 2], "a", "--input-format", name)
        self.assert_books([2], "a", "--input-format", "text")

    def test_ragged_rows_and_a_stray_quote(self):
        self.write("a.csv", f'title,isbn,size\nPrints 8" x 10,{isbn13(1)}\nShort\n'
                            f'Long,{isbn13(2)},9",more,cells\nLast,{isbn13(3)},')
        self.assert_books([1, 2, 3], "a.csv")
