"""Finding the cells that calamine reports as empty though they are not.

An error such as #REF!, or a formula that was never calculated, would pass for "no visit".
"""

import io
import re
from collections.abc import Iterator
from functools import reduce
from xml.etree import ElementTree
from zipfile import ZipFile

Found = Iterator[tuple[int, int, str]]  # A row and a column, from 0, and what to call the cell.
ERROR, UNCALCULATED = "#ERROR!", "#UNCALCULATED!"


def error_cells(data: bytes, sheet: int) -> Found:
    if not data.startswith(b"PK"):
        return _in_xls(data, sheet)
    archive = ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _in_ods(archive.read("content.xml"), sheet)
    return _in_xlsx(archive, sheet) if "xl/workbook.xml" in archive.namelist() else iter(())


def _attribute(element: ElementTree.Element, name: str, default: str = "") -> str:
    values = (value for key, value in element.items() if key.rpartition("}")[2] == name)
    return next(values, default)


def _in_xlsx(archive: ZipFile, sheet: int) -> Found:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall("{*}sheets/{*}sheet")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.get("Target", "") for link in links}[
        _attribute(sheets[sheet], "id")
    ]
    xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    if not re.search(rb't="e"|[<:]f[ >]', xml):
        return
    for _, cell in ElementTree.iterparse(io.BytesIO(xml)):
        if cell.tag.endswith("}c") and (place := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", ""))):
            value, kind = cell.findtext("{*}v"), cell.get("t")
            if kind == "e" or (cell.find("{*}f") is not None and not value and kind != "str"):
                column = reduce(lambda total, letter: 26 * total + ord(letter) - 64, place[1], 0)
                yield (
                    int(place[2]) - 1,
                    column - 1,
                    (value or ERROR) if kind == "e" else UNCALCULATED,
                )
            cell.clear()


def _in_ods(xml: bytes, sheet: int) -> Found:
    if b'value-type="error"' not in xml:
        return
    at = 0
    for row in (
        ElementTree.fromstring(xml).findall(".//{*}table")[sheet].iterfind(".//{*}table-row")
    ):
        column = 0
        for cell in row:
            if any(key.endswith("value-type") and value == "error" for key, value in cell.items()):
                yield at, column, cell.findtext("{*}p") or ERROR
            column += int(_attribute(cell, "number-columns-repeated", "1"))
        at += int(_attribute(row, "number-rows-repeated", "1"))


def _in_xls(data: bytes, sheet: int) -> Found:
    """BOOLERR and FORMULA records that hold an error, between one sheet's BOF and the next."""
    parts = re.split(rb"\x09\x08\x10\x00\x00\x06[\x10\x40]\x00", data)
    code = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
    constant = rb"\x05\x02\x08\x00(...\x00).." + code + rb"\x01"
    formula = rb"\x06\x00..(...\x00)..\x02." + code + rb"...\xff\xff"
    for match in re.finditer(
        constant + b"|" + formula, b"".join(parts[sheet + 1 : sheet + 2]), re.DOTALL
    ):
        place = match[1] or match[2]
        yield int.from_bytes(place[:2], "little"), place[2], ERROR
