"""MARCXML and MarcXchange, bare and inside OAI-PMH and SRU."""
import re

from support import isbn13
from xml_support import XmlTest


def field(tag, code, value, first=" "):
    return (f'<datafield tag="{tag}" ind1="{first}" ind2=" ">'
            f'<subfield code="{code}">{value}</subfield></datafield>')


def record(number, more=""):
    return ('<record><leader>00000nam a2200000 a 4500</leader>'
            f'<controlfield tag="001">id{number}</controlfield>{more}'
            f'{field("020", "a", isbn13(number))}{field("245", "a", "Les Misérables")}</record>\n')


def collection(*records):
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{"".join(records)}</collection>'


class Marcxml(XmlTest):
    def test_roles(self):
        more = (field("010", "a", isbn13(9)) + field("020", "z", isbn13(2))
                + field("024", "a", isbn13(3), "3") + field("500", "a", f"ISBN {isbn13(9)}")
                + field("776", "z", isbn13(4)))
        self.assertEqual(
            self.found(collection(record(1, more)), columns="record_id,field,isbn13,role"),
            [("id1", "020$z", isbn13(2), "cancelled"), ("id1", "024$a", isbn13(3), "own"),
             ("id1", "776$z", isbn13(4), "related"), ("id1", "020$a", isbn13(1), "own")])
        self.assert_books([1, 3], "in")
        self.assert_books([2, 4], "in", "--roles", "cancelled,related")

    def test_unimarc_in_marcxchange(self):
        self.assert_own('<record xmlns="info:lc/xmlns/marcxchange-v2" format="UNIMARC">'
                        '<leader>00000nam  2200000   450 </leader>' + field("010", "a", isbn13(1))
                        + field("020", "a", isbn13(9)) + field("200", "a", "Candide")
                        + "</record>", [1])
        self.assert_detected("UNIMARC")

    def test_prefixes_and_attributes(self):
        plain = collection(record(1), record(2))
        for document in (re.sub("<(/?)", r"<\1marc:", plain), plain.replace('"', "'"),
                         re.sub(r'(tag="...") (ind1="." ind2=".")', r"\2\n\1", plain),
                         plain.replace('="', ' = "'), plain.replace("978", "&#57;7<!-- -->8")):
            self.assert_own(document, [1, 2])

    def test_wrappers_have_records_of_their_own(self):
        deleted = '<record><header status="deleted"/></record>'
        oai = "".join(f"{deleted}<record><header/><metadata>{record(n)}</metadata></record>"
                      for n in range(20))
        sru = "".join(f"<record><recordSchema>marc</recordSchema><recordData>{record(n)}"
                      "</recordData></record>" for n in range(20))
        self.assert_own_every_way(f"<OAI-PMH><ListRecords>{oai}</ListRecords></OAI-PMH>", range(20))
        self.assert_own_every_way(f"<response><records>{sru}</records></response>", range(20))

    def test_records_in_comments_cdata_and_attributes(self):
        decoy = record(999) * 3
        more = (f"<!--{decoy}-->" + field("500", "a", f"<![CDATA[</record>{decoy}]]>")
                + '<datafield tag="500" id="/> &lt;/record> m:record>"/>')
        records = (f"<!--{decoy}--><?note {decoy}?>{record(n, more)}" for n in range(30))
        self.assert_own_every_way(collection(*records), range(30))

    def test_a_faulty_record_costs_only_itself(self):
        for lost in "</record>", "<record>", "</subfield>", "</datafield>":
            with self.subTest(lost=lost):
                faulty = record(2).replace(lost, "", 1)
                self.assert_second_passed_over(collection(record(1), faulty, record(3)))

    def test_cut_off(self):
        self.assert_never_whole_when_cut(collection(record(1), record(2)))

    def test_entities(self):
        self.assert_loads_nothing(collection(record(1), record(2).replace(isbn13(2), "&book;")))

    def test_encodings(self):
        self.assert_any_encoding(collection(record(1), record(2)), [1, 2])

    def test_chosen_field(self):
        self.assert_own(collection(record(1, field("949", "i", isbn13(2)))), [2],
                        "--isbn-field", "949$i")

    def test_empty_collection(self):
        self.assert_own(collection(), [])
