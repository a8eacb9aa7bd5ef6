"""The least that makes an Excel workbook."""

import zipfile
from string import ascii_uppercase
from xml.sax.saxutils import escape, quoteattr

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def cell(address, value):
    if isinstance(value, int):
        return f'<c r="{address}"><v>{value}</v></c>'
    return f'<c r="{address}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'


def worksheet(rows):
    lines = []
    for number, row in enumerate(rows, start=1):
        cells = (cell(f"{ascii_uppercase[at]}{number}", value) for at, value in enumerate(row))
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    return f'<worksheet xmlns="{MAIN}"><sheetData>{"".join(lines)}</sheetData></worksheet>'


def relationships(kind, targets):
    links = (f'<Relationship Id="r{at}" Type="{RELATION}/{kind}" Target="{it}"/>' for at, it in enumerate(targets, 1))
    return f'<Relationships xmlns="{PACKAGE}/relationships">{"".join(links)}</Relationships>'


def write(path, sheets):
    """`sheets` has the rows of each sheet by its name."""
    parts = [f"worksheets/sheet{at}.xml" for at in range(1, len(sheets) + 1)]
    names = "".join(f'<sheet name={quoteattr(it)} sheetId="{at}" r:id="r{at}"/>' for at, it in enumerate(sheets, 1))
    book = f'<workbook xmlns="{MAIN}" xmlns:r="{RELATION}"><sheets>{names}</sheets></workbook>'
    types = f'<Override PartName="/xl/workbook.xml" ContentType="{MEDIA}.sheet.main+xml"/>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("[Content_Types].xml", f'<Types xmlns="{PACKAGE}/content-types">{types}</Types>')
        archive.writestr("_rels/.rels", relationships("officeDocument", ["xl/workbook.xml"]))
        archive.writestr("xl/workbook.xml", book)
        archive.writestr("xl/_rels/workbook.xml.rels", relationships("worksheet", parts))
        for part, rows in zip(parts, sheets.values(), strict=True):
            archive.writestr(f"xl/{part}", worksheet(rows))
    return path
