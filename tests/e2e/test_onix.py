"""ONIX 2.1 and 3, with reference names and short tags."""
import re

from support import isbn10, isbn13
from xml_support import XmlTest

SHORT_TAGS = {"ONIXMessage": "ONIXmessage", "RecordReference": "a001", "ProductIDType": "b221",
              "IDValue": "b244", "WorkIDType": "b201", "CollectionIDType": "x344", "ISBN": "b004",
              "ReplacedByISBN": "h130", "TitleText": "b203"}


def shortened(document):
    return re.sub(r"(</?)(\w+)", lambda m: m[1] + SHORT_TAGS.get(m[2], m[2].lower()), document)


def within(name, content):
    return f"<{name}>{content}</{name}>"


def identifier(value, code="15", of="Product"):
    return within(f"{of}Identifier", within(f"{of}IDType", code) + within("IDValue", value))


def product(number, more=""):
    return within("Product", within("RecordReference", f"id{number}") + identifier(isbn13(number))
                  + within("TitleText", "Les Misérables &ndash; I") + more) + "\n"


def message(*products):
    return f'<ONIXMessage release="3.0"><Header/>\n{"".join(products)}</ONIXMessage>'


class Onix(XmlTest):
    def test_only_isbn_and_gtin_types_are_read(self):
        more = (identifier(isbn10(2), "02") + identifier(isbn13(3), "03")
                + identifier("0" + isbn13(4), "14") + identifier(isbn13(5), "24")
                + identifier(isbn13(8), "01") + identifier(isbn10(9), "13"))
        for spell in str, shortened:
            self.assert_books([1, 2, 3, 4, 5], self.write("in", spell(message(product(1, more)))))

    def test_other_products_are_related(self):
        other = identifier(isbn13(2))
        places = [within(name, other) for name in ("RelatedProduct", "ProductPart", "Set",
                                                   "ContainedItem")]
        places += [within("RelatedWork", identifier(isbn13(2), of="Work")),
                   within("Collection", identifier(isbn13(2), of="Collection")),
                   within("ContainedItem", within("ISBN", isbn10(2))),
                   within("ReplacedByISBN", isbn10(2))]
        for spell in str, shortened:
            document = spell(message(product(1, "".join(places))))
            self.assertEqual(self.found(document, columns="record_id,isbn13,role"),
                             [("id1", isbn13(1), "own")]
                             + [("id1", isbn13(2), "related")] * len(places))
            self.assert_books([1], "in")

    def test_plain_isbn_of_release_2(self):
        document = message(product(1).replace(identifier(isbn13(1)), within("ISBN", isbn10(1))))
        for spelt in document, shortened(document), re.sub("<(/?)", r"<\1o:", document):
            self.assert_own(spelt, [1])

    def test_products_in_comments_cdata_and_attributes(self):
        decoy = product(999) * 3
        more = f'<!--{decoy}--><Text a="/> &lt;Product>"><![CDATA[</Product>{decoy}]]></Text>'
        document = message(*(f"<!--{decoy}-->{product(n, more)}" for n in range(30)))
        self.assert_own_every_way(document, range(30))
        self.assert_own_every_way(shortened(document), range(30))

    def test_a_faulty_product_costs_only_itself(self):
        for lost in "</Product>", "<Product>", "</IDValue>", "</ProductIdentifier>":
            with self.subTest(lost=lost):
                faulty = product(2).replace(lost, "")
                self.assert_second_passed_over(message(product(1), faulty, product(3)))

    def test_a_part_that_lost_its_start_tag_gives_no_own_isbn(self):
        part = f'\n{identifier("A1", "01")}\n{identifier(isbn13(9))}</ContainedItem>'
        faulty = product(2).replace("<TitleText>", part + "<TitleText>")
        self.assert_second_passed_over(message(product(1), faulty, product(3)))

    def test_html_left_open_in_a_blurb_is_harmless(self):
        self.assert_own(message(product(1, "<Text>a<br>b < c & d</Text>"), product(2)), [1, 2])

    def test_cut_off(self):
        self.assert_never_whole_when_cut(message(product(1), product(2)))

    def test_entities(self):
        self.assert_loads_nothing(message(product(1), product(2).replace(isbn13(2), "&book;")))

    def test_encodings(self):
        self.assert_any_encoding(message(product(1), product(2)), [1, 2])

    def test_chosen_element(self):
        document = message(*(product(n, within("Old", isbn13(n + 5))) for n in (1, 2)))
        self.assert_own(document, [6, 7], "--isbn-field", "Old")
