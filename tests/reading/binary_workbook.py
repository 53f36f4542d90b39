"""A minimal .xlsb, written after [MS-XLSB], because no free program saves that format."""

import struct
import zipfile

RELATIONSHIPS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    '<Relationship Id="rId1" Target="worksheets/sheet1.bin" Type="http://schemas.openxmlformats.org'
    '/officeDocument/2006/relationships/worksheet"/></Relationships>'
)


def record(kind, body=b""):
    def seven_bits(number):
        return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80, number >> 7])

    return seven_bits(kind) + seven_bits(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def cell(column, value):
    place = struct.pack("<II", column, 0)
    if value == "#N/A":
        return record(3, place + b"\x2a")
    if isinstance(value, str):
        return record(6, place + wide(value))
    return record(5, place + struct.pack("<d", value))


def write_xlsb(path, name, cells):
    """`cells` has the values by row and column."""
    sheet = record(129) + record(148, bytes(16)) + record(145)
    for (row, column), value in sorted(cells.items()):
        sheet += record(0, struct.pack("<I", row) + bytes(13)) + cell(column, value)
    bundle = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide(name))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/_rels/workbook.bin.rels", RELATIONSHIPS)
        book = record(131) + record(143) + bundle + record(144) + record(157, bytes(26))
        archive.writestr("xl/workbook.bin", book + record(132))
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return path
