"""Zip files, opened so that their size is known. An .xlsx or .ods workbook is one too."""

import io
import zipfile
from typing import IO

from ...series.errors import InputError, shown
from .sizes import check_parts, check_size


def open_zip(data: bytes) -> zipfile.ZipFile:
    check_parts(data.count(b"PK\x01\x02"))
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except Exception as error:  # BadZipFile is only the commonest of many
        raise InputError("The archive or workbook is damaged or cut short: download it again.") from error


def open_workbook(data: bytes) -> zipfile.ZipFile:
    """Every part of a workbook counts towards the limit, and zipfile gives no more than a part declares."""
    archive = open_zip(data)
    check_size(sum(part.file_size for part in archive.infolist()), "The workbook, once unpacked,")
    return archive


def open_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> IO[bytes]:
    if part.flag_bits & 1:
        raise InputError(f"{shown(part.filename)} has a password: unpack the archive, and give that file.")
    # zipfile unpacks the rarer methods all at once, however large the result.
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{shown(part.filename)} is packed by an unusual method: unpack the archive, and give that file."
        )
    return archive.open(part)
