"""Calculation sheets, read back from their PDF."""

import io
from functools import cache

from pypdf import PdfReader

from copestone.core.report.options import SheetOptions
from copestone.core.report.sheets.project_sheets import project_sheets


def opened(pdf):
    return PdfReader(io.BytesIO(pdf))


def texts(pdf):
    return [" ".join(page.extract_text().split()) for page in opened(pdf).pages]


@cache
def printed(project, length="standard", **options):
    return project_sheets(project, options=SheetOptions(length, **options))


@cache
def pages(project, length="standard", **options):
    return texts(printed(project, length, **options))


def whole(project, length="standard", **options):
    return " ".join(pages(project, length, **options))
