"""The descriptions that merge takes from MARC, BibTeX and RIS."""
import marc_support as marc
from support import CommandTest, isbn13

COLUMNS = "title,contributor,publisher,published,language,form"
ISBN = ("020", f"  $a{isbn13(1)}")


def fixed(form=" "):
    return ("008", f"240115s1862    fr      {form}     000 0 fre d")


class Details(CommandTest):
    def described(self, name, content, *options):
        self.write(name, content)
        return ["|".join(row.values())
                for row in self.rows("merge", name, "--columns", COLUMNS, *options)]

    def assert_in_every_syntax(self, fields, expected, *options, kind="a"):
        binary = marc.iso2709(fields)
        files = {"a.mrc": binary[:6] + kind.encode() + binary[7:]}
        for name, write in ("a.mrk", marc.mrk_file), ("a.seq", marc.aleph_file):
            files[name] = write([fields]).replace("00000nam", f"00000n{kind}m")
        path = self.folder / self.write("a.mrc", files["a.mrc"])
        for syntax in "marcxml", "json", "line":
            files[f"a.{syntax}"] = marc.yaz(path, "-o", syntax)
        for name, content in files.items():
            with self.subTest(name):
                self.assertEqual(self.described(name, content, *options), [expected])

    def test_marc21(self):
        self.assert_in_every_syntax(
            [fixed("o"), ISBN, ("100", "1 $aHugo, Victor,$d1802-1885."),
             ("245", "14$aLes mise\u0301rables.$nTome 2,$pCosette$h[texte] /$cVictor Hugo."),
             ("264", " 3$bA printer,$c1999"), ("264", " 1$aParis :$b[Sample & Co.],$c\u00a92001."),
             ("700", "1 $aSample, A.")],
            "Les misérables: Tome 2: Cosette|Hugo, Victor|Sample & Co.|2001|fre|ebook")

    def test_what_stands_in_for_missing_fields(self):
        self.assert_in_every_syntax(
            [fixed(), ISBN, ("245", "00$a<<The>> tales ..."), ("260", "  $b[s.n.],$c[18--]"),
             ("700", "1 $aGrimm, J."), ("700", "1 $aGrimm, Wilhelm.")],
            "The tales ...|Grimm, J.; Grimm, Wilhelm||1862|fre|")

    def test_the_leader_decides_what_an_online_item_is(self):
        for kind, form in ("i", "audiobook"), ("g", ""):
            self.assert_in_every_syntax([fixed("o"), ISBN, ("245", "00$aEmma")],
                                        f"Emma|||1862|fre|{form}", kind=kind)

    def test_unimarc(self):
        self.assert_in_every_syntax(
            marc.unimarc(1, ("101", "0 $afre"), ("214", " 0$cExemple"),
                         ("700", " 1$aZola$bÉmile"), ("702", " 1$aSample"),
                         title="\x98La \x9cterre$eroman$h2$fZola"),
            "La terre: roman: 2|Zola, Émile|Exemple|2024|fre|")

    def test_map(self):
        self.assert_in_every_syntax(
            marc.marc21(1, ("246", "3 $aOther :$bname"), ("999", "  $xHouse")),
            "Other: name||House|2024|eng|", "--map", "title=246ab", "--map", "publisher=999$x")

    def test_encodings_whatever_the_flag_says(self):
        for title, encoding, expected in [
                ("Mis\xe2erables \xa1\xe2od\xe2z", "latin-1", "Misérables Łódź"),
                ("\x1b(NwOJNA\x1b(B", "latin-1", "Война"), ("Caf\xe9 noir", "latin-1", "Café noir"),
                ("Misérables", "utf-8", "Misérables"), ("&#x263A; &amp; b", "ascii", "☺ & b"),
                ("MisÃ©rables", "utf-8", "Misérables"), ("«ÉTÉ»", "utf-8", "«ÉTÉ»"),
                ("Mis{acute}erables {dollar}5 {sic}", "ascii", "Misérables $5 {sic}")]:
            for flag in " a":
                record = marc.iso2709(marc.marc21(1, title=title), flag=flag, encoding=encoding)
                self.assertEqual(self.described("a.mrc", record), [f"{expected}|||2024|eng|"])

    def test_iso_5426(self):
        record = marc.iso2709(marc.unimarc(1, title="Th\xc2er\xc1ese"), encoding="latin-1")
        self.assertEqual(self.described("a.mrc", record), ["Thérèse|||2024||"])

    def test_a_long_title_is_cut_between_characters(self):
        [row] = self.described("a.mrk", marc.mrk_file([marc.marc21(1, title="本" * 3000)]))
        self.assertEqual(row.split("|")[0], "本" * 666)

    def test_qualifiers(self):
        forms = {"pbk. : alk. paper": "paperback", "alk. paper": "", "Broché": "paperback",
                 "Gb.": "hardback", "relié": "hardback", "E-Book": "ebook", "Hörbuch": "audiobook",
                 "hbk. with audio CD": "hardback", "в пер.": "hardback", "平装": "paperback"}
        records = [[("020", f"  $a{isbn13(number)}$q{words}"), ("245", "00$aA")]
                   for number, words in enumerate(forms, 1)]
        self.assertEqual(self.described("a.mrk", marc.mrk_file(records)),
                         [f"A|||||{form}" for form in forms.values()])

    def test_bibtex(self):
        entry = (r'''@book{key, subtitle = "a {\em tale}", title = {{Th\'er\`{e}se} \&
                 \emph{na\"\i ve} Stra\ss e}, editor = {Nobody},
                 author = {{\v C}apek, Karel and {Sample and Sons}},
                 publisher = {Example~Press}, year = 1920, language = {czech}, isbn = {%s}}''')
        self.assertEqual(self.described("a.bib", entry % isbn13(1)),
                         ["Thérèse & naïve Straße: a tale|Čapek, Karel; Sample and Sons|"
                          "Example Press|1920|czech|"])

    def test_ris(self):
        entry = ("TY  - EBOOK\nBT  - Series\nT1  - Household\n  tales\nAU  - Grimm, J.\n"
                 f"AU  - Grimm, W.\nPB  - Example\nPY  - 1812///\nSN  - {isbn13(1)}\nLA  - de\n"
                 "ER  - \n")
        self.assertEqual(self.described("a.ris", entry),
                         ["Household tales|Grimm, J.; Grimm, W.|Example|1812|de|ebook"])
