"""XML of no known schema."""
from support import isbn13
from xml_support import XmlTest


def book(number, more=""):
    return (f'<book id="id{number}"><title>Les Misérables</title>{more}'
            f"<isbn>{isbn13(number)}</isbn></book>\n")


def shelf(*books):
    return f"<shelf>\n{''.join(books)}</shelf>"


class OtherXml(XmlTest):
    def test_ways_to_say_isbn(self):
        for form in ("<ISBN-13>{}</ISBN-13>", "<p:isbn><![CDATA[{}]]></p:isbn>", '<a isbn="{}"/>',
                     '<identifier type="isbn">{}</identifier>',
                     "<dc:identifier>urn:isbn:{}</dc:identifier>",
                     "<id><type>ISBN</type><value>{}</value></id>"):
            with self.subTest(form=form):
                items = (f"<item><note>{isbn13(9)}</note>{form.format(isbn13(n))}</item>"
                         for n in (1, 2))
                self.assert_own(shelf(*items), [1, 2])

    def test_hundreds_of_names_and_types_keep_their_meanings(self):
        more = "".join(f'<note{n} type="sort{n}">{isbn13(9)}</note{n}>' for n in range(600))
        typed = f'<book>{more}<identifier type="isbn">{isbn13(2)}</identifier></book>'
        self.assert_own(shelf(book(1, more), typed, book(3)), [1, 2, 3])

    def test_roles(self):
        more = (f"<isbn_invalid>{isbn13(2)}</isbn_invalid>"
                f'<identifier type="isbn" invalid="yes">{isbn13(3)}</identifier>'
                f'<relatedItem><identifier type="isbn">{isbn13(4)}</identifier></relatedItem>')
        self.assertEqual(self.found(shelf(book(1, more), book(5)), columns="record_id,role"),
                         [("id1", "cancelled"), ("id1", "cancelled"), ("id1", "related"),
                          ("id1", "own"), ("id5", "own")])
        self.assert_books([1, 5], "in")

    def test_chosen_field(self):
        document = shelf(*(f'<row a="{isbn13(n)}"><b>{isbn13(n + 5)}</b></row>' for n in (1, 2)))
        self.assert_refused("dedup", self.write("in", document), saying="--isbn-field")
        self.assert_own(document, [1, 2], "--isbn-field", "@a")
        self.assert_own(document, [6, 7], "--isbn-field", "b")
        self.assert_refused("dedup", "in", "--isbn-field", "c", saying="--isbn-field")

    def test_records_in_comments_cdata_and_attributes(self):
        decoy = book(999) * 3
        more = f'<!--{decoy}--><note a="/> &lt;book>"><![CDATA[</book>{decoy}]]></note>'
        books = (f"<!--{decoy}-->{book(n, more)}" for n in range(30))
        self.assert_own_every_way(shelf(*books), range(30))

    def test_a_faulty_record_costs_only_itself(self):
        for lost in "</book>", "</isbn>", "</title>", "<title>":
            with self.subTest(lost=lost):
                faulty = book(2).replace(lost, "")
                self.assert_second_passed_over(shelf(book(1), faulty, book(3)))

    def test_nesting_limit(self):
        self.assert_own(shelf(book(1), book(2, "<a>" * 250 + "</a>" * 250)), [1, 2])
        deep = self.write("in", shelf(book(1), book(2, "<a>" * 300 + "</a>" * 300)))
        self.assert_refused("dedup", deep, saying="nested more than 256 deep")

    def test_cut_off(self):
        self.assert_never_whole_when_cut(shelf(book(1), book(2), book(3)))

    def test_entities(self):
        self.assert_loads_nothing(shelf(book(1), book(2).replace(isbn13(2), "&book;")))

    def test_encodings(self):
        self.assert_any_encoding(shelf(book(1), book(2)), [1, 2])

    def test_a_web_page_is_running_text(self):
        self.assert_books([1], self.write("in", f"<html><p>ISBN {isbn13(1)}<br></html>"))
