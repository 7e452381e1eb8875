"""Workbooks and archives for the tests. A workbook's sheets are given as lists of rows."""

import datetime
import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl
import xlwt


def as_zip(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def as_xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_xls(**sheets):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(i, j, value, *[dated] * isinstance(value, datetime.date))
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_ods(**sheets):
    def cell(value):
        if isinstance(value, datetime.date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'office:value-type="string"><text:p>{escape(value)}</text:p>' if value else ">"
        return f"<table:table-cell {text}</table:table-cell>"

    def table(rows):
        return "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)

    return ods_of(
        "".join(
            f'<table:table table:name="{name}">{table(rows)}</table:table>' for name, rows in sheets.items()
        )
    )


def ods_of(xml, prologue=""):
    spaces = ["office", "table", "text"]
    names = " ".join(f'xmlns:{v}="urn:oasis:names:tc:opendocument:xmlns:{v}:1.0"' for v in spaces)
    body = f"<office:body><office:spreadsheet>{xml}</office:spreadsheet></office:body>"
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"{prologue}<office:document-content {names}>{body}</office:document-content>",
        }
    )


WRITERS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
