"""The descriptive fields of tables, JSON, ONIX and other XML, and --map."""
import json

from support import CommandTest, isbn13

A, B = isbn13(1), isbn13(2)
FIELDS = "title,contributor,publisher,published,language,form"
EMMA = ["The Watsons: A Fragment", "Jane Austen; Anna Lefroy", "Bentley", "1871", "eng",
        "paperback"]

ONIX3 = f"""<ONIXMessage release="3.0"><Product><RecordReference>r1</RecordReference>
<ProductIdentifier><ProductIDType>15</ProductIDType><IDValue>{A}</IDValue></ProductIdentifier>
<DescriptiveDetail><ProductForm>BC</ProductForm>
<Collection><TitleDetail><TitleType>01</TitleType><TitleElement><TitleText>Classics</TitleText>
</TitleElement></TitleDetail></Collection>
<TitleDetail><TitleType>10</TitleType><TitleElement><TitleText>WATSONS PB</TitleText>
</TitleElement></TitleDetail>
<TitleDetail><TitleType>01</TitleType><TitleElement><TitleElementLevel>02</TitleElementLevel>
<TitleText>Classics</TitleText><PartNumber>7</PartNumber></TitleElement>
<TitleElement><TitleElementLevel>01</TitleElementLevel><TitlePrefix>The</TitlePrefix>
<TitleWithoutPrefix>Watsons</TitleWithoutPrefix><Subtitle>A Fragment</Subtitle></TitleElement>
</TitleDetail>
<Contributor><NamesBeforeKey>Jane</NamesBeforeKey><KeyNames>Austen</KeyNames></Contributor>
<Contributor><PersonName>Anna Lefroy</PersonName></Contributor>
<Language><LanguageRole>02</LanguageRole><LanguageCode>fre</LanguageCode></Language>
<Language><LanguageRole>01</LanguageRole><LanguageCode>eng</LanguageCode></Language>
</DescriptiveDetail><PublishingDetail><Imprint><ImprintName>Standard</ImprintName></Imprint>
<Publisher><PublishingRole>01</PublishingRole><PublisherName>Bentley</PublisherName></Publisher>
<PublishingDate><PublishingDateRole>19</PublishingDateRole><Date>1804</Date></PublishingDate>
<PublishingDate><PublishingDateRole>01</PublishingDateRole><Date>1871</Date></PublishingDate>
</PublishingDetail></Product></ONIXMessage>"""

ONIX2 = f"""<ONIXmessage><product><a001>r1</a001><b004>{A}</b004><b012>BC</b012>
<series><title><b202>01</b202><b203>Classics</b203></title></series>
<title><b202>01</b202><b203>The Watsons</b203><b030>The</b030><b031>Watsons</b031>
<b029>A Fragment</b029></title><contributor><b036>Jane Austen</b036></contributor>
<contributor><b039>Anna</b039><b040>Lefroy</b040></contributor><b059>eng</b059><b081>Bentley</b081>
<b003>1871</b003><relatedproduct><b012>BB</b012></relatedproduct></product></ONIXmessage>"""

MODS = f"""<modsCollection><mods xml:lang="ger"><identifier type="isbn">{A}</identifier>
<relatedItem><titleInfo><title>Classics</title></titleInfo></relatedItem>
<titleInfo type="uniform"><title>Works</title></titleInfo>
<titleInfo><nonSort>The </nonSort><title>Watsons</title><subTitle>A Fragment</subTitle></titleInfo>
<name><namePart type="date">1775-1817</namePart><namePart>Jane Austen</namePart></name>
<name><namePart type="family">Lefroy</namePart><namePart type="given">Anna</namePart></name>
<originInfo><publisher>Bentley</publisher><dateIssued>1871</dateIssued></originInfo>
<language><languageTerm type="code">eng</languageTerm></language><form>paperback</form>
</mods></modsCollection>"""

DESCRIPTIONS = {
    "onix3.xml": ONIX3, "onix2.xml": ONIX2, "mods.xml": MODS,
    "list.xml": f"""<books><book language="eng"><isbn>{A}</isbn><title>The Watsons: A Fragment
        </title><authors><author><name>Jane Austen</name></author><author>Anna Lefroy</author>
        </authors><publisher>Bentley</publisher><year>1871</year><binding>paperback</binding>
        </book></books>""",
    "german.csv": "ISBN;Originaltitel;Reihe;Band;Titel;Untertitel;Autor;Herausgeber;Verlag;Jahr;"
                  f"Sprache;Einband\n{A};X;Classics;7;The Watsons;A Fragment;;"
                  '"Jane Austen; Anna Lefroy";Bentley;1871;eng;paperback\n',
    "nested.json": json.dumps([{"series": {"title": "Classics"}, "volumeInfo": {
        "isbn": A, "subtitle": "A Fragment", "title": "The Watsons", "publishers": ["Bentley"],
        "authors": [{"name": "Jane Austen"}, {"family": "Lefroy", "given": "Anna"}],
        "issued": {"date-parts": [[1871, 5]]}, "languages": [{"key": "/languages/eng"}],
        "physical_format": "paperback"}}]),
    "bibframe.json": json.dumps([{
        "isbn": A, "partOf": [{"title": "Classics"}], "format": "paperback",
        "title": [{"mainTitle": [{"value": "Works"}], "type": "bf:VariantTitle"},
                  {"subtitle": [{"value": "A Fragment"}], "mainTitle": [{"value": "The Watsons"}]}],
        "responsibilityStatement": [[{"value": "Jane Austen"}], [{"value": "Anna Lefroy"}]],
        "language": [{"value": "eng"}], "provisionActivity": [{"startDate": 1871, "statement": [
            {"type": "bf:Place", "label": [{"value": "London"}]},
            {"type": "bf:Agent", "label": [{"value": "Bentley"}]}]}]}])}


class Details(CommandTest):
    def test_each_schema_gives_the_same_description(self):
        for name, content in DESCRIPTIONS.items():
            with self.subTest(name):
                self.write(name, content)
                row, = self.rows("merge", name, "--columns", FIELDS)
                self.assertEqual(list(row.values()), EMMA)

    def test_onix_keeps_its_details_when_the_isbn_field_is_chosen(self):
        self.write("a.xml", ONIX3)
        row, = self.rows("merge", "a.xml", "--isbn-field", "IDValue", "--columns", FIELDS)
        self.assertEqual(list(row.values()), EMMA)

    def test_a_volume_joins_the_title_and_a_subtitle_is_not_repeated(self):
        self.write("a.csv",
                   f"isbn,dc.title,subtitle,volume\n{A},Emma,,2\n{B},Kim: a tale,a tale,\n")
        self.assertEqual(self.column("title", "merge", "a.csv"), ["Emma: 2", "Kim: a tale"])

    def test_another_works_title_is_never_taken(self):
        self.write("a.csv", f"isbn,series title,original_title,parent_title\n{A},X,Y,Z\n")
        self.write("b.json", json.dumps([{"isbn": B, "related": [{"title": "X", "kopf": "Y"}]}]))
        self.assertEqual(self.column("title", "merge", "a.csv", "b.json", "--map", "title=kopf"),
                         ["", ""])

    def test_map_outranks_the_usual_names(self):
        for name, content, field in [
                ("a.csv", f"isbn,title,kopf\n{A},Mr,Emma\n", "Kopf"),
                ("b.csv", f"{A},Emma\n", "2"),
                ("a.json", json.dumps([{"isbn": A, "title": "Mr", "x": [{"y": "Emma"}]}]), "x.y"),
                ("a.xml", f"<r><book><isbn>{A}</isbn><title>Mr</title><x y='Emma'/></book></r>",
                 "x/@y"),
                ("o.xml", ONIX2.replace("<b059>", "<b374>Emma</b374><b059>"), "b374")]:
            with self.subTest(name):
                self.write(name, content)
                options = name, "--map", f"title={field}", "--map", f"id={field}"
                self.assertEqual(self.column("title", "merge", *options), ["Emma"])
                self.assertEqual(self.column("record_id", "extract", *options), ["Emma"])

    def test_a_file_without_the_mapped_column_falls_back_and_says_so(self):
        self.write("a.csv", f"isbn,title\n{A},Emma\n")
        self.assertEqual(self.column("title", "merge", "a.csv", "--map", "title=kopf"), ["Emma"])
        self.assertIn("for title, no column kopf",
                      str(self.summary("merge", "a.csv", "--map", "title=kopf")))

    def test_a_faulty_map_is_refused(self):
        self.write("a.csv", f"isbn\n{A}\n")
        for value, words in ("title", "KIND=NAME"), ("title=", "KIND=NAME"), ("x=y", "publisher"):
            self.assert_refused("merge", "a.csv", "--map", value, saying=words)
