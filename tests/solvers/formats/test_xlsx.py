import datetime
import io
import zipfile

import pytest

from solvers import InputError, Tensor
from solvers.basics.errors import ChoiceNeeded
from solvers.formats.reading import read_bytes
from tests.solvers.formats.printers import rewritten, workbook

ROWS = [[1, 1, 1, 0.1], [1, 2, 3, "1/6"], [3, 3, 3, 2]]
CUBIC = Tensor.from_polynomial("0.1x^3 + xyz + 2z^3")


def read(data, **choices):
    return read_bytes(data, "t.xlsx", **choices)


def test_a_sheet_reads_as_the_same_table_in_text_wherever_it_stands():
    rows = [["My cubic"], [], [None, "i", "j", "k", "value"], *([None, *row] for row in ROWS)]
    reading = read(workbook(Empty=[], Data=rows))
    assert reading.tensor == CUBIC
    assert reading.notes[:2] == ("The sheet “Data” was read.", "Line 1 was left out: “My cubic”")


def test_among_several_sheets_the_user_chooses():
    data = workbook(A=[[1, 2, 5]], B=ROWS)
    with pytest.raises(ChoiceNeeded) as asked:
        read(data)
    assert (asked.value.option, asked.value.choices) == ("variable", ("A", "B"))
    assert read(data, variable="B").tensor == CUBIC


def test_a_formula_gives_its_saved_value_and_is_refused_without_one():
    data = workbook(T=[*ROWS[:2], [3, 3, 3, "=1+1"]])
    with pytest.raises(InputError, match="Row 3 has the formula"):
        read(data)
    saved = rewritten(data, lambda sheet: sheet.replace(b"<v />", b"<v>2</v>").replace(b"<v></v>", b"<v>2</v>"))
    assert read(saved).tensor == CUBIC


@pytest.mark.parametrize("cell", [datetime.date(2024, 1, 2), "#DIV/0!", True])
def test_a_cell_that_is_no_number_is_refused_by_its_row(cell):
    with pytest.raises(InputError, match="Line 1"):
        read(workbook(T=[[2, 2, 2, cell], *ROWS]))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda sheet: sheet[:-40], "damaged"),
        (lambda sheet: b'<!DOCTYPE a [<!ENTITY b "c">]>' + sheet, "damaged"),
        (lambda sheet: sheet.replace(b"</row>", b" " * 9_000_000 + b"</row>", 1), "4 MB"),
        (lambda sheet: sheet.replace(b'<row r="3"', b'<row r="99999999999"'), "1,048,576 rows"),
    ],
)
def test_a_damaged_or_oversized_sheet_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        read(rewritten(workbook(T=ROWS), change))


def test_the_unpacked_size_is_bounded_before_anything_is_read():
    with zipfile.ZipFile(stream := io.BytesIO(workbook(T=ROWS)), "a") as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b"")
        archive.getinfo("xl/worksheets/sheet2.xml").file_size = 200_000_001
    with pytest.raises(InputError, match=r"Unpacked.*200 MB"):
        read(stream.getvalue())


def formula(cell, *, stale):
    """A workbook whose last value is this cell's XML, as a program other than openpyxl writes it."""
    data = workbook(T=[*ROWS[:2], [3, 3, 3, 77]])
    data = rewritten(data, lambda sheet: sheet.replace(b'<c r="D3" t="n"><v>77</v></c>', cell))
    flag = b'fullCalcOnLoad="1"' * stale
    return rewritten(data, lambda book: book.replace(b'fullCalcOnLoad="1"', flag), "xl/workbook.xml")


def test_the_zero_that_a_library_saves_for_a_formula_is_refused_and_a_computed_one_is_read():
    cell = b'<c r="D3"><f>1-1</f><v>0</v></c>'
    with pytest.raises(InputError, match=r"Row 3 has the formula “=1-1”.*spreadsheet"):
        read(formula(cell, stale=True))
    assert read(formula(cell, stale=False)).tensor == Tensor.from_polynomial("0.1x^3 + xyz")


def test_a_formula_that_gives_empty_text_is_an_empty_cell():
    cells = b'<c r="D3"><v>2</v></c><c r="E3" t="str"><f>LEFT(A3,0)</f><v></v></c>'
    assert read(formula(cells, stale=False)).tensor == CUBIC


def test_strict_open_xml_is_refused_by_name():
    def strict(book):
        return book.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
        )

    with pytest.raises(InputError, match="Strict Open XML"):
        read(rewritten(workbook(T=ROWS), strict, "xl/workbook.xml"))


@pytest.mark.parametrize(
    ("rows", "where"),
    [
        ([[2.5, 1, None], [1, 3, 1], [None, 1, 4]], "Line 1 has an empty cell in column 3"),
        ([[None] * at + [1] for at in range(4)], "Line 2 has an empty cell in column 1"),
        ([[None, 1, 2, 1], [1, None, 1, 3], [2, 1, None, 2], [1, 3, 2, None]], "Line 1 has an empty cell"),
        ([["i", "j", "k", "value"], [1, 1, 1, 0.5], [None, 2, 3, 2]], "Line 3 has an empty cell in column 1"),
    ],
    ids=["zeros", "a diagonal", "no diagonal", "merged indices"],
)
def test_an_empty_cell_among_the_numbers_is_named(rows, where):
    with pytest.raises(InputError, match=where):
        read(workbook(T=rows))


def test_one_triangle_stands_for_the_matrix():
    upper = [[2.5, 1, 0], [None, 3, 1], [None, None, 4]]
    assert read(workbook(T=upper)).tensor.to_array().tolist() == [[2.5, 1, 0], [1, 3, 1], [0, 1, 4]]


def test_hidden_rows_are_read_and_noted():
    reading = read(
        rewritten(workbook(T=ROWS), lambda xml: xml.replace(b'<row r="2"', b'<row hidden="1" r="2"'))
    )
    assert reading.tensor == CUBIC
    assert "hidden rows" in " ".join(reading.notes)
    assert "hidden" not in " ".join(read(workbook(T=ROWS)).notes)


def test_a_sheet_of_words_or_a_very_hidden_one_needs_no_choice():
    def hide(book):
        return book.replace(b'state="visible"', b'state="veryHidden"', 1)

    words = [["Read me"], ["The entries of my cubic are on the next sheet."], ["Version", 2]]
    for data in (
        workbook(**{"Read me": words, "T": ROWS}),
        rewritten(workbook(Settings=[[1, 2, 5]], T=ROWS), hide, "xl/workbook.xml"),
    ):
        assert read(data).tensor == CUBIC
        assert "Left out" in read(data).notes[1]
    with pytest.raises(ChoiceNeeded):
        read(workbook(Formula=[["x^3 + y^3"]], T=ROWS))
