"""Writes a binary Excel workbook (BIFF8 in a compound file), as JExcel does for OpenClinica."""

import struct
from datetime import datetime, timedelta

SECTOR = 512
LONGEST_RECORD = 8224
END_OF_CHAIN, FAT_SECTOR, FREE = -2, -3, -1
DATE_TIME_FORMAT = 22


class Formula(float):
    """A formula that is just this number, with the number as its saved result."""


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def begin(kind):
    return record(0x0809, struct.pack("<HHHHII", 0x0600, kind, 0, 1997, 0, 6))


def shared_strings(texts):
    """No string is split between two records."""
    bodies = [struct.pack("<II", len(texts), len(texts))]
    for text in texts:
        units = text.encode("utf-16-le")
        entry = struct.pack("<HB", len(units) // 2, 1) + units
        if len(bodies[-1]) + len(entry) > LONGEST_RECORD:
            bodies.append(b"")
        bodies[-1] += entry
    return record(0x00FC, bodies[0]) + b"".join(record(0x003C, body) for body in bodies[1:])


def cell(row, column, value, texts):
    if isinstance(value, str):
        index = texts.setdefault(value, len(texts))
        return record(0x00FD, struct.pack("<HHHI", row, column, 0, index))
    if isinstance(value, datetime):
        days = (value - datetime(1899, 12, 30)) / timedelta(days=1)
        return record(0x0203, struct.pack("<HHHd", row, column, 1, days))
    if isinstance(value, Formula):
        return record(0x0006, struct.pack("<HHHdHIHBd", row, column, 0, value, 0, 0, 9, 0x1F, value))
    return record(0x0203, struct.pack("<HHHd", row, column, 0, value))


def sheet(rows, texts):
    size = record(0x0200, struct.pack("<IIHHH", 0, len(rows), 0, max(map(len, rows), default=0), 0))
    cells = (cell(y, x, value, texts) for y, row in enumerate(rows) for x, value in enumerate(row))
    return begin(0x10) + size + b"".join(cells) + record(0x000A)


def workbook_stream(sheets):
    texts = {}
    bodies = [sheet(rows, texts) for rows in sheets.values()]
    names = [name[:31].encode("utf-16-le") for name in sheets]
    head = begin(0x05) + record(0x0042, struct.pack("<H", 1200)) + record(0x0022, bytes(2))
    for number_format in (0, DATE_TIME_FORMAT):
        head += record(0x00E0, struct.pack("<HH16x", 0, number_format))
    tail = shared_strings(list(texts)) + record(0x000A)
    start = len(head) + sum(12 + len(name) for name in names) + len(tail)
    for name, body in zip(names, bodies):
        head += record(0x0085, struct.pack("<IHBB", start, 0, len(name) // 2, 1) + name)
        start += len(body)
    return head + tail + b"".join(bodies)


def directory_entry(name, kind, child, start, size):
    units = (name + "\0").encode("utf-16-le")
    return struct.pack("<64sHBBiii36xiQ", units, len(units), kind, 1, FREE, FREE, child, start, size)


def write(path, sheets):
    """`sheets` has the rows of each sheet by its name. A cell is text, a number or a datetime."""
    stream = workbook_stream(sheets)
    # A shorter stream would belong in the mini stream.
    stream = stream.ljust(max(4096, -(-len(stream) // SECTOR) * SECTOR), b"\0")
    n_data = len(stream) // SECTOR
    n_fat = n_data // 127 + 1
    fat = [*range(1, n_data), END_OF_CHAIN, *[FAT_SECTOR] * n_fat, END_OF_CHAIN]
    fat += [FREE] * (n_fat * 128 - len(fat))
    header = struct.pack(
        "<8s16x5H10xii4xIiiii109i",
        bytes.fromhex("D0CF11E0A1B11AE1"),
        *(0x3E, 3, 0xFFFE, 9, 6),
        *(n_fat, n_data + n_fat, 4096, END_OF_CHAIN, 0, END_OF_CHAIN, 0),
        *range(n_data, n_data + n_fat),
        *[FREE] * (109 - n_fat),
    )
    directory = directory_entry("Root Entry", 5, 1, END_OF_CHAIN, 0)
    directory += directory_entry("Workbook", 2, FREE, 0, len(stream))
    path.write_bytes(header + stream + struct.pack(f"<{len(fat)}i", *fat) + directory.ljust(SECTOR, b"\0"))
