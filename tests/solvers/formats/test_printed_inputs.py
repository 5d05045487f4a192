"""What programs and papers print gives the tensor that its author meant, or a message that names the cause."""

import json
from pathlib import Path

import numpy as np
import pytest

from solvers import InputError, Tensor
from solvers.basics.storage import exact_entries
from solvers.formats.reading import read_bytes, read_text
from tests.solvers.formats import printers

INPUTS = json.loads(Path(__file__).with_name("inputs.json").read_text(encoding="utf-8"))
PRINTERS = printers.ARRAYS | printers.TABLES | printers.POLYNOMIALS


def read(content, name="t.txt", **choices):
    return read_bytes(content if isinstance(content, bytes) else content.encode(), name, **choices)


def assert_is(tensor, polynomial):
    expected = Tensor.from_polynomial(polynomial, dimension=tensor.dimension if tensor.dimension == 2 else None)
    assert (tensor.order, tensor.dimension) == (expected.order, expected.dimension)
    np.testing.assert_allclose(tensor.to_array(), expected.to_array(), rtol=1e-7)


@pytest.mark.parametrize("case", INPUTS, ids=lambda case: case["name"])
def test_an_ordinary_input_gets_what_it_must(case):
    try:
        tensor = read(case["text"], case["name"], **case.get("options", {})).tensor
    except InputError:
        assert "refuse" in case["must"]
    else:
        assert "read" in case["must"]
        assert tensor.dimension > 2
        assert_is(tensor, case["polynomial"])


@pytest.mark.parametrize("way", PRINTERS)
def test_a_random_tensor_reads_back_however_it_is_printed(way):
    rng = np.random.default_rng(list(way.encode()))
    for order, dimension in [(2, 3), (3, 3), (4, 3), (3, 4), (5, 3)]:
        array = printers.random_array(rng, order, dimension)
        found = read(PRINTERS[way](array, rng)).tensor.to_array()
        np.testing.assert_allclose(found, array, rtol=1e-14, strict=True, err_msg=f"{order}, {dimension}")


def damaged_copies(text):
    lines = text.split("\n")
    for at, line in enumerate(lines):
        if line.strip():
            for spoilt in ("", line.replace("1", "l"), line.replace("0", "O"), line + " ?", "? " + line):
                yield at + 1, spoilt, "\n".join([*lines[:at], spoilt, *lines[at + 1 :]])


@pytest.mark.parametrize("way", [way for way in printers.ARRAYS | printers.TABLES if way != "workbook"])
def test_one_damaged_line_never_gives_another_tensor_in_silence(way):
    rng = np.random.default_rng(1)
    array = printers.random_array(rng, 3, 3)
    for number, spoilt, text in damaged_copies(PRINTERS[way](array, rng)):
        try:
            reading = read(text)
        except InputError:
            continue
        found, notes = reading.tensor.to_array(), " ".join(reading.notes)
        same = found.shape == array.shape and np.allclose(found, array, rtol=1e-14)
        # A table with a line fewer is a whole table.
        still_whole = not spoilt and way in printers.TABLES
        assert same or still_whole or f"Line {number} was" in notes, text


@pytest.mark.parametrize(
    ("text", "polynomial", "note"),
    [
        ("A = zeros(3,3,3);\nA(1,2,2) = 2;", "6xy^2", "Line 1 gave the dimension"),
        ("T = np.zeros((3, 3, 3))\nT[1,1,1] = 1", "y^3", "counted from 0"),
        ("n = 4;\nA = zeros(n,n,n); A(1,1,2) = 1;", "3x1^2 x2 + 0x4^3", "“n = 4”"),
        ("Table 7, as of 2019\n111 1\n333 2", "x^3 + 2z^3", "Line 1 was left out: “Table 7, as of 2019”"),
        ("111 1\n# 222 5\n333 2", "x^3 + 2z^3", "Line 2 has a comment: “# 222 5”"),
        ("Let a111 = 1 + √2 and a333 = 2π.", "2.41421356x^3 + 6.28318531z^3", "without: “Let”"),
        ("index value\n7 111 0.5\n4 333 2", "0.5x^3 + 2z^3", "number the rows"),
        ("index,value\n1,1,1,0.5\n3,3,3,2", "0.5x^3 + 2z^3", "index,value"),
        ("row,col,value\n1,3,0.5\n3,3,2", "xz + 2z^2", "header"),
        ("2 0 0\n0 3 0\n0 0 5", "2x^2 + 3y^2 + 5z^2", "3 × 3 array"),
        ("A = 2*[1 2; 2 3]", "2x^2 + 8xy + 6y^2", "multiplied by 2"),
        (r"\begin{pmatrix} 1 & 2 \\ 2 & -3 \end{pmatrix}", "x^2 + 4xy - 3y^2", "2 × 2 array"),
        (",0,1\n0,1.5,2\n1,2,3", "1.5x^2 + 4xy + 3y^2", "number the rows"),
        ("Columns 1 through 3\n1 2 2\n2 3 3\nColumn 4\n3\n4", "x^3 + 6x^2y + 9xy^2 + 4y^3", "2 × 2 × 2"),
        ("1 1 1 2\n1 2 2 5", "2x^3 + 15xy^2", "3 indices and a value"),
        ("1 2 2 0.5", "1.5xy^2", "3 indices and a value"),
        ("x^3 + z^3 # + 2y^3", "x^3 + z^3", "Line 1 has a comment: “# + 2y^3”"),
        ("n_x^2 n_y + n_z^3", "x^2y + z^3", "n1 → x"),
        ("T = np.zeros((3,)*3)\nT[1,1,1] = 1", "y^3", "Line 1 gave the dimension, 3"),
        ("T = np.zeros((n,n,n))\nT[2,2,2] = 1", "z^3", "Line 1 gives no size"),
        ("clear; A = sym(zeros(3,3,3));\nA(1,1,1) = 2;", "2x^3", "Line 1 gave the dimension, 3"),
        ("a111 = 1, a333 = 2, and zero otherwise.", "x^3 + 2z^3", "without: “and zero otherwise.”"),
        (
            "   one  two  load (N)\n1    1    1         5\n2    3    3         2",
            "5x^2 + 2z^2",
            "number the rows",
        ),
        ('"","V1","V2","V3"\n"1",3,0,0\n"2",0,0,1\n"3",0,1,3', "3x^2 + 2yz + 3z^2", "3 × 3 array"),
        ("x y z\nx 1 2 0\ny 2 3 0\nz 0 0 1\n>>", "x^2 + 4xy + 3y^2 + z^2", "3 × 3 array"),
        ("1 1 2 3\n2 2 1 1\n3 3 1 1", "9x^2y + 3xy^2 + 3xz^2", "3 indices and a value"),
        ("Scan of 10/10/2020\nA(i,j,k) = value\nA(3,3,3) = 2", "2z^3", "Line 2 was"),
        ("0 0 1 2\n1 1 1 2\n2 2 2 5", "6x^2y + 2y^3 + 5z^3", "3 indices and a value"),
        ("f(w,v,u) = w^2 v + u^3", "x^2y + z^3", "w → x, v → y and u → z"),
    ],
)
def test_what_is_understood_is_said(text, polynomial, note):
    reading = read_text(text)
    assert_is(reading.tensor, polynomial)
    assert note in " ".join(reading.notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A(1,1,1) = exp(1);\nA(3,3,3) = 2;", "Line 1"),
        ("A(i,i,i) = 1;\nA(3,3,3) = 2;", "Line 1"),
        ("A = ones(3,3,3);\nA(3,3,3) = 2;", "Line 1"),
        ("We take a111 equal to 5\na333 = 2", "Line 1"),
        ("2 a111 = 1\na333 = 2", "Line 1"),
        ("Entries (×10^-3)\n111 1\n333 2", "Line 1.*common factor"),
        ("111 1\n1e-3 *\n333 2", "Line 2"),
        ("A = zeros(2,2,2);\nA(3,3,3) = 1;", "outside dimension 2"),
        ("A = zeros(3,3);\nA(3,3,3) = 1;", "Line 1 declares"),
        ("i j k value\n1 1 1 1 2\n1 1 2 2 3", "Line 3.*does not number the rows"),
        ("[1 2; 2 3]/2", "“/2” is not a number"),
        ("-[[1,2],[2,3]]", "“-” is not a number"),
        ("np.array([[1,2],[2,3]])/3", "no part of an array"),
        ("[[1 2]\n [2 3 4]]", "Line 2.*differ in length"),
        ("[[1 ... 2]\n [2 ... 3]]", "in place of some entries"),
        ("A(:,:,1) = [1 2; 2 3];", "not all the slices"),
        ("A(:,:,1) = [1 2; 2 3];\nA(:,:,1) = [2 3; 3 4];", "Line 2.*twice"),
        ("1.5 0 0\n0 2 0\n0 1 3", "not symmetric"),
        ("1 0 0 0 0 0 0 0 0\n0 0 0 0 1 0 0 0 0", "cut short"),
        ("2.3 -2.3 0 -0.67 0 0\n0 0 0 0 0.67 -4.6\n0 0 0 0 0 0", "piezoelectric"),
        ("A(1,1,one\nA(3,3,3) = 2;", "Line 1"),
        ("My cubic, run 7\nx^3 + y^3", "Line 1.*Remove the title"),
        ("| value | j | i | |\n| 1.5 | 1 | 1 | 0 |\n| 2 | 3 | 3 | 1 |", "Name every column"),
        ('"[1[[,2]', "2 numbers"),
        ("A(:) = 1;\nA(3,3,3) = 2;", "Line 1"),
        ("np.linalg.inv([[1,2],[2,3]])", "inv"),
        ("i,j,k,1000*value\n1,1,1,1\n3,3,3,2", "Line 1.*common factor"),
        ("i,j,k,re,im\n1,1,1,2,0\n3,3,3,2,0", "“re” seems to be no index"),
        (r"x^3 + y^3 \quad (2.1)", "equation's number"),
        ("1e-3 *\nx^3 + y^3", "put brackets"),
        ("[[0,0,0,3,0,0],[0,0,0,0,3,0],[0,0,0,0,0,3]]", "piezoelectric"),
        ("A = \\frac{1}{2}\n\\begin{bmatrix}\n1 & 2 \\\\\n2 & 3\n\\end{bmatrix}", "Line 1.*common factor"),
        ("A = \\frac12 \\begin{pmatrix}\n1 & 2 \\\\\n2 & 3\n\\end{pmatrix}", "Line 1.*common factor"),
        ("A = -[1 2; 2 3]", "“A = -” is no part"),
        ("A = (1/2) *\n[1 2\n2 3]", "would change the array"),
        ("A = \\pi \\cdot\n\\begin{pmatrix} 1 & 2 \\\\ 2 & 3 \\end{pmatrix}", "would change the array"),
        ("A = inv([\n1 2\n2 3])", "would change the array"),
        ("A = np.sqrt(2) * np.array([\n[1,2],\n[2,3]])", "would change the array"),
        ("11 2 sqrt(3)\n12 2\n22 3", "Write a product"),
        ("Matrix(2, 2, [[1, 2], [2, 3]])", "“Matrix.2, 2,” is no part"),
        ("run,p,q,r,T\n1,1,1,2,0.5\n1,3,3,3,2", "“run” seems to be no index"),
        ("x y z\nx 1 2 3\ny 2 - -\nz 3 - -", "Line 3: “-” is not a number"),
        ("1,2\n2,3\n2,3\n3,1", "decimals or part"),
    ],
)
def test_a_doubtful_printout_is_refused_for_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


def test_a_square_block_is_a_matrix_unless_the_dimension_says_otherwise():
    text = printers.grid(printers.random_array(np.random.default_rng(0), 4, 3).reshape(9, 9))
    assert [read_text(text, dimension=told).tensor.order for told in (None, 3)] == [2, 4]


def test_a_list_that_wraps_into_a_square_is_no_matrix():
    array = printers.random_array(np.random.default_rng(0), 4, 3)
    text = "array([" + ",\n".join(", ".join(map(str, row)) for row in array.reshape(9, 9)) + "])"
    np.testing.assert_array_equal(read_text(text).tensor.to_array(), array)


def test_a_long_plain_array_reads_as_a_short_one_does():
    array = printers.random_array(np.random.default_rng(0), 3, 25)
    text = "A title\n" + printers.grid(array.reshape(-1, 25), style="{:.18e}")
    assert len(text) > 300_000
    np.testing.assert_array_equal(read_text(text).tensor.to_array(), array)


def test_a_factor_keeps_entries_exact_and_a_root_does_not():
    assert exact_entries(read_text("1.0e-03 *\n12 0.5").tensor) == exact_entries(read_text("12 1/2000").tensor)
    assert exact_entries(read_text("11 1/3\n12 sqrt(2)").tensor) is None


def test_slices_rounded_under_different_factors_still_agree():
    text = "A(:,:,1) =\n1.0e-03 *\n1.0000 0.1235\n0.1235 0\nA(:,:,2) =\n1.0e-04 *\n1.2346 0\n0 2.0000"
    assert read_text(text).tensor.to_array()[0, 0, 1] == pytest.approx(1.2346e-4, abs=1e-7)
