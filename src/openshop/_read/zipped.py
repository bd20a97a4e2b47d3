"""A zip archive with one CSV file, as some forms download their answers."""

import io
import zlib
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from .._base.errors import InputError, quoted
from .._base.messages import input_error
from .._base.phrases import in_words

OF_A_WORKBOOK = "xl/", "[content_types].xml", "mimetype", "content.xml"
TABLES = ".csv", ".tsv"
ENCRYPTED = 1  # A flag of a member.
MAX_NAMES = 3
UNPACK = "unpack it and give the table itself"
DAMAGE = BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OSError


def table_in_zip(data: bytes, limit: int) -> bytes:
    """A workbook is a zip too. It comes back as it is, and so does what may be a damaged one."""
    try:
        archive = ZipFile(io.BytesIO(data))
    except DAMAGE:
        return data
    names = (name.lower().replace("\\", "/").lstrip("/") for name in archive.namelist())
    if any(name.startswith(OF_A_WORKBOOK) for name in names):
        return data
    table = _only_table(archive)
    name = quoted(table.filename)
    if table.file_size > limit:
        raise InputError(f"unpacked, {name} is larger than the limit of {limit >> 20:,} MiB")
    if table.flag_bits & ENCRYPTED:
        raise input_error(f"{name} in this zip has a password", UNPACK)
    if table.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # No other is unpacked in parts.
        raise input_error(f"{name} in this zip is packed in an unusual way", UNPACK)
    try:
        with archive.open(table) as file:
            return file.read(table.file_size + 1)
    except DAMAGE:
        raise input_error(f"{name} in this zip is damaged", "download it again") from None


def _only_table(archive: ZipFile) -> ZipInfo:
    tables = [member for member in archive.infolist() if _is_table(member.filename)]
    if not tables:
        raise input_error("this zip has no CSV file, and is no workbook", UNPACK)
    if len(tables) > 1:
        names = [quoted(table.filename) for table in tables[:MAX_NAMES]]
        if len(tables) > MAX_NAMES:
            names.append(f"{len(tables) - MAX_NAMES:,} more")
        raise input_error(f"this zip has several CSV files: {in_words(names)}", UNPACK)
    return tables[0]


def _is_table(name: str) -> bool:
    """macOS adds a hidden file of the same name for each that it packs."""
    path = PurePosixPath(name)
    is_clutter = "__MACOSX" in path.parts or path.name.startswith(".")
    return name.lower().endswith(TABLES) and not is_clutter
