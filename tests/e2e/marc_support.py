"""Writes MARC records for tests, and reads them with yaz-marcdump.

A record is a list of (tag, content). A data field's content is two indicators and its subfields,
with $ for the mark: ("020", "  $a9780306406157$qpaperback")."""
import subprocess
import xml.etree.ElementTree as ElementTree

from support import isbn13

FIELD_END, RECORD_END = b"\x1e", b"\x1d"
LEADER = "00000nam a2200000 i 4500"


def marc21(number, *more, title="A book"):
    """The record of the book with this number."""
    return [("001", f"id{number}"), ("008", "240115s2024    xx            000 0 eng d"),
            ("020", f"  $a{isbn13(number)}"), ("245", f"10$a{title}"), *more]


def unimarc(number, *more, title="Un livre"):
    return [("001", f"id{number}"), ("010", f"  $a{isbn13(number)}"),
            ("100", "  $a20240115d2024    m  y0frey50      ba"), ("200", f"1 $a{title}"), *more]


def iso2709(fields, measure=len, flag="a", encoding="utf-8"):
    """`measure` gives a field's length from its bytes. Numbers too large are capped."""
    directory, body, offset = "", b"", 0
    for tag, content in fields:
        field = content.replace("$", "\x1f").encode(encoding) + FIELD_END
        directory += f"{tag}{min(measure(field), 9999):04}{min(offset, 99999):05}"
        body += field
        offset += measure(field)
    base = len(LEADER) + len(directory) + 1
    leader = f"{min(base + offset + 1, 99999):05}{LEADER[5:9]}{flag}22{base:05}{LEADER[17:]}"
    return (leader + directory).encode() + FIELD_END + body + RECORD_END


def iso2709_file(records, **options):
    return b"".join(iso2709(fields, **options) for fields in records)


def mrk_file(records):
    def line(tag, content):
        return f"={tag}  " + content[:2].replace(" ", "\\") + content[2:] + "\n"
    return "".join(f"=LDR  {LEADER}\n" + "".join(line(*field) for field in fields) + "\n"
                   for fields in records)


def aleph_file(records):
    def line(number, tag, content):
        indicators, rest = ("  ", content) if tag < "010" else (content[:2], content[2:])
        return f"{number:09} {tag}{indicators} L {rest.replace('$', '$$')}\n"
    return "".join(f"{number:09} LDR   L {LEADER}\n" + "".join(line(number, *f) for f in fields)
                   for number, fields in enumerate(records, 1))


def yaz(path, *options):
    return subprocess.run(["yaz-marcdump", *options, path], capture_output=True, check=True).stdout


def subfields_by_yaz(path):
    """(record number, "020$a", value) for every subfield of an ISO 2709 file."""
    collection = ElementTree.fromstring(yaz(path, "-o", "marcxml"))
    return [(number, f"{field.get('tag')}${subfield.get('code')}", subfield.text)
            for number, record in enumerate(collection, 1)
            for field in record for subfield in field]
