"""A spreadsheet's sheet as tab-separated text, which is then read as any other text is."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from solvers.basics.errors import ChoiceNeeded, InputError, listed, quoted
from solvers.basics.limits import MAX_FULL_ENTRIES, check_file_size
from solvers.formats.arrays import npz
from solvers.formats.common.options import Options, damaged
from solvers.formats.common.printed import is_number
from solvers.formats.tables.labels import of_entry

# Sheets are read a row at a time. Everything else is held whole, at tens of bytes for each byte.
_MAX_OTHER_BYTES = 10_000_000
_MAX_ROW_BYTES = 4_000_000
_MAX_ROWS = 2**20
_MAX_SHEETS = 200
_MAX_PROSE_ROWS = 200
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_PICTURE = re.compile(r"xl/media/[^/]+\.(?:png|jpe?g|gif|emf|tiff?)")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_STALE = re.compile(rb"fullCalcOnLoad=.(?:1|true)")

Row = tuple[Any, ...]


def claims(data: bytes) -> bool:
    return npz.claims(data) and b"xl/workbook.xml" in data


class _Findings(NamedTuple):
    """What the archive's XML shows. `is_stale` if it asks for its formulas to be computed when it is opened."""

    has_formulas: bool
    is_stale: bool
    parts_that_hide: set[str]


def read_sheet(data: bytes, options: Options, is_tensor: Callable[[str], bool]) -> tuple[str, list[str]]:
    """The text of the sheet that `variable` names, or of the only one that may hold a tensor, and the notes."""
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            found = _check_parts(data)

            def book(*, values: bool) -> Any:
                return openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=values, keep_links=False
                )

            sheet, *others = _chosen(book(values=True).worksheets, options, is_tensor)
            if found.has_formulas:
                _check_formulas(sheet, book(values=False)[sheet.title], is_stale=found.is_stale)
            notes = [f"The sheet {quoted(sheet.title, 64)} was read."]
            if others:
                notes += [
                    f"Left out, as words or as hidden: {listed([quoted(each.title) for each in others])}."
                ]
            if sheet._worksheet_path in found.parts_that_hide:
                notes += ["The sheet has hidden rows or columns. They were read too."]
            return "\n".join(_lines(_rows(sheet))), notes
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever a damaged part causes.
        raise damaged(".xlsx file") from None


def _check_parts(data: bytes) -> _Findings:
    """Bounds what the archive unpacks to, and looks for what openpyxl does not tell."""
    with npz.open_archive(data) as archive:
        parts = [part for part in archive.infolist() if not _PICTURE.fullmatch(part.filename)]
        sheets = [part for part in parts if _SHEET.fullmatch(part.filename)]
        if any(
            part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in archive.infolist()
        ):
            raise damaged(".xlsx file")
        other_bytes = sum(part.file_size for part in parts) - sum(part.file_size for part in sheets)
        if other_bytes > _MAX_OTHER_BYTES or len(sheets) > _MAX_SHEETS:
            raise InputError(
                f"The workbook is past the limit of {_MAX_SHEETS} sheets, or 10 MB of text and styles. "
                "Save the table alone, as .csv."
            )
        workbook = archive.read("xl/workbook.xml")
        if b"purl.oclc.org/ooxml" in workbook:
            raise InputError(
                "The workbook is Strict Open XML. Save it as an ordinary Excel workbook, or as .csv."
            )
        has_formulas, hiding = False, set()
        for part in sheets:
            with archive.open(part) as stream:
                tail = b""
                while piece := stream.read(_MAX_ROW_BYTES):
                    if len(piece) == _MAX_ROW_BYTES and b"row>" not in piece:
                        raise InputError("A row of the workbook is past the limit of 4 MB. Save it as .csv.")
                    piece, tail = tail + piece, piece[-20:]
                    has_formulas = has_formulas or bool(_FORMULA.search(piece))
                    if b'hidden="1"' in piece or b'hidden="true"' in piece:
                        hiding.add(part.filename)
        return _Findings(has_formulas, bool(_STALE.search(workbook)), hiding)


def _chosen(sheets: list[Any], options: Options, is_tensor: Callable[[str], bool]) -> list[Any]:
    """The sheet to read, and then those that were passed over unasked."""
    if named := [sheet for sheet in sheets if sheet.title == options.variable]:
        return named[:1]
    filled = [sheet for sheet in sheets if len(sheets) == 1 or any(map(_is_filled, _rows(sheet)))]
    if not filled:
        raise InputError("The workbook is empty. Save the table in it.")
    if options.variable is not None:
        names = tuple(sheet.title for sheet in filled)
        raise ChoiceNeeded(f"The workbook has no sheet {quoted(options.variable)}.", "variable", names)
    # Only a program can show a "very hidden" sheet, so it is not the user's.
    likely = [sheet for sheet in filled if sheet.sheet_state != "veryHidden"] or filled
    if len(likely) > 1:
        likely = [sheet for sheet in likely if not _is_prose(sheet, is_tensor)] or likely
    if len(likely) > 1:
        names = tuple(sheet.title for sheet in likely)
        problem = f"Several sheets could hold the tensor: {listed(list(map(quoted, names)))}."
        raise ChoiceNeeded(problem, "variable", names)
    return [*likely, *(sheet for sheet in filled if sheet is not likely[0])]


def _is_filled(row: Row) -> bool:
    return any(value is not None for value in row)


def _is_prose(sheet: Any, is_tensor: Callable[[str], bool]) -> bool:
    """Whether the sheet is short, is half words or more, and gives no tensor."""
    rows = list(islice(filter(_is_filled, _rows(sheet)), _MAX_PROSE_ROWS))
    cells = [_text(value) for row in rows for value in row if value is not None]
    has_words = len(rows) < _MAX_PROSE_ROWS and 2 * sum(
        bool(is_number(cell) or of_entry(cell)) for cell in cells
    ) <= len(cells)
    return has_words and not is_tensor("\n".join(_lines(rows)))


def _rows(sheet: Any, *, values_only: bool = True) -> Iterator[Row]:
    sheet.reset_dimensions()  # A file's own account of its size may be wrong either way.
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=values_only), 1):
        cells += len(row)
        if number > _MAX_ROWS or cells > MAX_FULL_ENTRIES:
            raise InputError(
                "The sheet is past the limit of 20 million cells or 1,048,576 rows. Save the table alone."
            )
        yield row


def _check_formulas(sheet: Any, written: Any, *, is_stale: bool) -> None:
    """`written` is the same sheet with its formulas. Libraries compute none, and save no value or 0."""
    for number, rows in enumerate(zip(_rows(sheet, values_only=False), _rows(written), strict=False), 1):
        for cell, source in zip(*rows, strict=False):
            is_missing = cell.value is None and cell.data_type != "str" and source != '=""'
            if source != cell.value and (is_missing or (is_stale and cell.value == 0)):
                raise InputError(
                    f"Row {number} has the formula {quoted(getattr(source, 'text', source))}, but not its "
                    "value. Open the file in a spreadsheet, let it recalculate, and save it again."
                )


def _lines(rows: Iterable[Row]) -> Iterator[str]:
    size = 0
    for row in rows:
        line = "\t".join("" if value is None else _text(value) for value in row).rstrip("\t")
        size += len(line)
        check_file_size(size, lead="As text, the sheet is")
        yield line


def _text(value: object) -> str:
    """A date, which may be a fraction that the spreadsheet converted, is spelled so that it is no number."""
    if isinstance(value, str | int | float):
        return " ".join(str(value).split())
    return f"date:{value}".replace(" 00:00:00", "").replace(":", "_").replace(" ", "_")
