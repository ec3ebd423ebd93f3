"""Spells out small indexes as docs/index-format.md has them, with zeros for checksums."""

MAGIC, NO_CHECKSUM = b"\x89BLX\r\n\x1a\n", bytes(8)


def spelled(*items):
    """Numbers and strings."""
    out = bytearray()
    for item in items:
        if isinstance(item, str):
            out += spelled(len(item)) + item.encode()
            continue
        while item >= 0x80:
            out.append(item & 0x7F | 0x80)
            item >>= 7
        out.append(item)
    return bytes(out)


def index(part=(0, 0, 0), head=0, tail=0):
    """Four ISBNs in two blocks, from two sources; `head` and `tail` are the first file's cuts."""
    blocks = [spelled(0, 1, 0, 1, 0, 5, 4, 9, 3, 2, 0, 1, 300, 2, 4) + NO_CHECKSUM,
              spelled(0, 3, 5, 1, 1) + NO_CHECKSUM]
    directory = spelled(2, 19000001, 3, len(blocks[0]), 1000, 1, len(blocks[1]))
    figures = (1, 90, 9, 0, 9, 0, 0, 9, 0, 0, 0, 0, 0, 0)
    catalogue = spelled(3, 0, 0, 0, 0, *part, 2, *figures, *figures,
                        2, "", "in/a.csv", 0, "shop", "b.zip", 1,
                        2, "in/a.csv", 0, 90, 9, 71, head, tail, 1, "in/a.csv", "CSV", 0,
                        "b.zip", 1, 90, 9, 72, 0, 0, 2, "b.zip/c", "CSV", 0, "b.zip/d", "RIS", 2)
    start = MAGIC + (1).to_bytes(8, "little") + b"".join(blocks)
    return start + directory + catalogue + NO_CHECKSUM + len(start).to_bytes(8, "little") + MAGIC
