"""convert on ONIX and on XML of no known schema."""
import re

from convert_support import NEW, OLD, ONLY_13, ConvertTest
from support import isbn10, isbn13, parse

SHORT = {"ONIXMessage": "ONIXmessage", "Product": "product", "RecordReference": "a001",
         "ProductIdentifier": "productidentifier", "ProductIDType": "b221", "IDValue": "b244",
         "ISBN": "b004", "EAN13": "b005", "UPC": "b006", "RelatedProduct": "relatedproduct",
         "ReplacesISBN": "b010", "ReplacesEAN13": "b011"}


def leaf(name, text):
    return f"\r\n\t\t<{name}>{text}</{name}>"


def identifier(code, value, name="Product"):
    return leaf(f"{name}Identifier", f"\r\n\t\t\t<{name}IDType>{code:02}</{name}IDType>"
                                     f"\r\n\t\t\t<IDValue>{value}</IDValue>\r\n\t\t")


def styles(body):
    text = (f"<ONIXMessage>\r\n\t<Product>{leaf('RecordReference', 'Été')}{body}"
            "\r\n\t</Product>\r\n</ONIXMessage>")
    short = re.sub(r"(?<=[</])\w+(?=>)", lambda name: SHORT.get(name[0], name[0]), text)
    return text, re.sub(r"<(/?)", r"<\1o:", short).encode("utf-16")


class Onix(ConvertTest):
    def check(self, before, after, *arguments):
        for old, new in zip(styles(before), styles(after)):
            self.assertEqual(self.converted(old, *arguments), new)

    def test_a_product_gains_the_other_type_without_hyphens(self):
        old, new = identifier(2, "0-19-852663-6"), identifier(15, NEW)
        self.check(old, old + new, "--hyphens", "add")
        self.check(old + old, old + new + old)
        self.check(identifier(3, NEW) + old, identifier(3, NEW) + old + new)
        self.check(new, new + identifier(2, OLD), "--to", 10)

    def test_replace_changes_the_type_or_drops_the_composite(self):
        old, new, gtin = identifier(2, OLD), identifier(15, NEW), identifier(3, NEW)
        self.check(old, new, "--replace")
        self.check(old + gtin + new, gtin + new, "--replace")
        self.check(gtin + new, gtin + old, "--replace", "--to", 10)
        self.check(gtin, gtin + old, "--replace", "--to", 10)

    def test_the_composite_follows_all_plain_numbers(self):
        old, rest = leaf("ISBN", OLD), leaf("EAN13", NEW) + leaf("UPC", "012345678905")
        self.check(old + rest, old + rest + identifier(15, NEW))
        self.check(old + rest, rest + identifier(15, NEW), "--replace")
        self.check(old + rest, old + rest, "--to", 10)

    def test_a_plain_reference_gains_its_ean(self):
        old, new = leaf("ReplacesISBN", OLD), leaf("ReplacesEAN13", NEW)
        other, roles = leaf("ReplacesEAN13", isbn13(1)), ("--roles", "own,related")
        self.check(old, old + new, *roles)
        self.check(new, old + new, "--to", 10, *roles)
        self.check(old + other, old + other, "--replace", *roles)

    def test_a_related_product_has_identifiers_of_its_own(self):
        old, new = identifier(2, OLD), identifier(15, NEW)
        before = new + leaf("RelatedProduct", old)
        self.check(before, before, "--roles", "own")
        self.check(before, new + leaf("RelatedProduct", old + new), "--roles", "own,related")

    def test_what_has_no_isbn10_stays(self):
        body = identifier(15, ONLY_13) + identifier(24, NEW) + identifier(15, NEW, "Series")
        self.check(body, body, "--to", 10, "--replace", "--roles", "own,related")

    def test_a_value_is_given_the_length_of_its_type(self):
        self.check(identifier(2, OLD) + identifier(15, OLD),
                   identifier(2, OLD) + identifier(15, NEW))


def books(*records):
    return f"<books>{''.join(f'<book>{record}</book>' for record in records)}</books>"


class OtherXml(ConvertTest):
    def check(self, pairs, *arguments):
        self.assertEqual(self.converted(books(*pairs), *arguments), books(*pairs.values()))

    def test_values_change_in_place(self):
        forms = ["<isbn>{} (pbk.)</isbn>", "<isbn><![CDATA[{}]]></isbn>", "<e isbn='{}'/>",
                 '<identifier type="isbn">{}</identifier>']
        self.check({form.format(OLD): form.format(NEW) for form in forms})

    def test_a_sibling_is_added(self):
        forms = ["\n  <x:isbn{0}>{1}</x:isbn{0}>", '<id type="ISBN-{}">{}</id>',
                 "<id><type>ISBN_{}</type><value>{}</value></id>",
                 '<meta name="isbn{}" content="{}"/>']
        pairs = [(form.format(10, OLD), form.format(13, NEW)) for form in forms]
        self.check({old: old + new for old, new in pairs})
        self.check({new: new + old for old, new in pairs}, "--to", 10)
        self.check({f"<e isbn10='{OLD}'/>": f"<e isbn10='{OLD}' isbn13='{NEW}'/>",
                    f'<isbn10 xml:id="a">{OLD}</isbn10>':
                    f'<isbn10 xml:id="a">{OLD}</isbn10><isbn13>{NEW}</isbn13>'})

    def test_each_of_a_list_gains_a_sibling(self):
        first = f"<isbn10>{OLD}</isbn10><isbn13>{NEW}</isbn13><isbn10>{isbn10(1)}</isbn10>"
        self.check({first: f"{first}<isbn13>{isbn13(1)}</isbn13>"})

    def test_an_empty_sibling_is_filled(self):
        old, new = f"<isbn10>{OLD}</isbn10>", f"<isbn13>{NEW}</isbn13>"
        self.check({"<isbn13/>" + old: new + old, old + "<isbn13> </isbn13>": old + new,
                    f'<e isbn13="" isbn10="{OLD}"/>': f'<e isbn13="{NEW}" isbn10="{OLD}"/>'})

    def test_a_sibling_with_another_isbn_is_reported(self):
        self.assert_stays(books(f"<isbn10>{OLD}</isbn10><isbn13>{isbn13(1)}</isbn13>",
                                f'<e isbn10="{OLD}" isbn13="{isbn13(1)}"/>'),
                          "--rejects", "rejects.csv")
        self.assertEqual([row["raw"] for row in parse(self.read("rejects.csv"))], [OLD, OLD])
