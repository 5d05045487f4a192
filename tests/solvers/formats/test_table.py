from fractions import Fraction

import numpy as np
import pytest

from solvers import InputError
from solvers.basics.errors import ChoiceNeeded
from solvers.basics.storage import exact_entries
from solvers.formats.reading import read_text


def entries(text, **choices):
    return exact_entries(read_text(text, **choices).tensor)


def test_one_ordering_stands_for_all_and_absent_entries_are_zero():
    array = read_text("2,1,1,0.5").tensor.to_array()
    assert array.tolist() == [[[0, 0.5], [0.5, 0]], [[0.5, 0], [0, 0]]]


def test_the_largest_index_gives_the_dimension_unless_told():
    assert read_text("1 12 0.5").tensor.dimension == 12
    assert read_text("0 12 0.5").tensor.dimension == 13
    assert read_text("1 1 0.5", dimension=4).tensor.dimension == 4


def test_a_chain_of_equalities_sets_each_entry():
    assert entries("a111 = a222 = 1/3, a112 = - 2") == {
        (0, 0, 0): Fraction(1, 3),
        (1, 1, 1): Fraction(1, 3),
        (0, 0, 1): -2,
    }


@pytest.mark.parametrize(
    "title",
    [
        "Entries of the tensor",
        "# the data of ours",
        "Example 3.6",
        "m = 3, n = 2",
        "Kofidis and Regalia (2002), example 1",
        "x y z value",
        "Scale-free example 2, in 10 steps",
        "A(i,j,k)",
        "A = [",
        "f(x,y) = 6x^2y + y^3",
        "i1,i2,i3,T",
        "Exported 2024-01-05 12:30",
    ],
)
def test_words_above_the_rows_change_nothing(title):
    assert entries(f"{title}\n1,1,2,2\n2,2,2,1") == {(0, 0, 1): 2, (1, 1, 1): 1}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("1,1,1,O.5", "1,1,2,1"),
        ("l,1,1,0.5", "1,1,2,1"),
        ("1,1,1,", "1,1,2,1"),
        ("1,1,1,#N/A", "1,1,2,1"),
        ("#REF!,1,1,2", "1,1,2,1"),
        ("111, n/a", "112, 1"),
        ("a1l = 0.5", "a12 = 1"),
        ("xqy 0.5", "xxy 1"),
        ("a111 0.5 (about)", "a112 1"),
        ("T(1,1,l) = 0.5", "T(1,1,2) = 1"),
    ],
)
def test_a_mistyped_first_row_is_not_dropped_as_a_title(first, second):
    with pytest.raises(InputError, match=r"[Ll]ine 1"):
        read_text(f"{first}\n{second}")


def test_orderings_that_disagree_are_refused_by_line_or_averaged():
    text = "i,j,k,value\n1,1,2,0.5\n\n1,2,1,0.4\n"
    with pytest.raises(ChoiceNeeded, match=r"\(1,1,2\) = 0.5 on line 2 and \(1,2,1\) = 0.4 on line 4") as asked:
        read_text(text)
    assert asked.value.option == "symmetrize"
    assert entries(text, symmetrize=True) == {(0, 0, 1): Fraction(9, 20)}


@pytest.mark.parametrize(
    ("first", "second", "agree"),
    [
        ("0.2883", "0.2884", True),
        ("0.2883", "0.2885", False),
        ("1.23457e-07", "1.23456e-07", True),
        ("0.1", "0.10000000000000002", True),
        (repr(float(np.float32(0.1))), repr(float(np.nextafter(np.float32(0.1), np.float32(1)))), True),
        ("0.1234567891", "0.1234567991", False),
        ("0.5000000", "0.5001000", False),
        ("0.25", "0.26", False),
        ("1234", "1235", False),
        ("16777214", "16777215", False),
        ("1e-7", "2e-7", False),
        ("0.0001", "0.0002", False),
    ],
)
def test_only_the_rounding_of_the_printed_digits_is_forgiven(first, second, agree):
    for text in (f"1 2 {first}\n2 1 {second}", f"matrix\n2\n2 2\n0 {first} {second} 0"):
        if agree:
            assert read_text(text).tensor.to_array()[0, 1] == pytest.approx((float(first) + float(second)) / 2)
        else:
            with pytest.raises(ChoiceNeeded, match="not symmetric"):
                read_text(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,1,2,nan", "Line 1.*NaN"),
        ("1,1,2,-Inf", "infinite"),
        ("1,1,2,1+2i", "complex"),
        ("1,1,2,(1+2j)", "complex"),
        ("1,1,2,1e999", "range"),
        ("1,1,2,1e-999", "range"),
        ("1,1,2,1_0", "not a number"),
        ("1,1,2,1/0", "not a number"),
        ("1;1;2;5 %", "not a number"),
        ("1,1,2,1\n1,2,1", "Line 2 has 2 indices, but line 1 has 3"),
        ("1,1,2,1\n1,,2,1", "Line 2"),
        ("1,1,2,1\n1,-1,2,1", "Line 2"),
        ("1,1,2,1\n1,1.5,2,1", "Line 2"),
        ("1,1,2,1\nTotal,,,1", "Line 2"),
        ("1,1,2,1\n1,1,2,2", "twice.*line 1.*line 2"),
        ("1,1,2,1\n1,1,99999999999,1", "Line 2.*5 million"),
        ("1111111111112 1", "Order 13"),
        ("1,1,1,1", "Dimension 1"),
        ("i,j,k,value", "No entries"),
        ("i,j,k,value\n1,1,1,\n1,2,3,", "missing column"),
        ("i,j,k\n1,1,2\n1,2,3", "missing column"),
        (",i,j,k,value\n0,1,1,2,\n1,1,2,3,", "missing column"),
        ("value,j,i,\n0.5,1,1,0\n1.5,2,1,1", "Name every column"),
        ("value,j,i,id\n0.5,1,1,0\n1.5,2,1,1", "after the values"),
        ("i,j,value,error\n1,2,3,1", "after the values"),
        ("1;1;1.234\n1;2;0,5", "one decimal mark"),
        ('1,2,"1,234"', "decimals or thousands"),
        ("1,1,0,5\n1,2,0,25\n2,2,0,75", "decimal comma"),
        ("0,1,2,3\n1,1,2,0.5", "number the columns"),
        ("x,y,z,coefficient\n3,0,0,1\n1,1,1,-3", "exponents"),
        ("%%MatrixMarket matrix coordinate real\n3 3 1\n1 1 2", "Matrix Market"),
    ],
)
def test_a_doubtful_table_is_refused_for_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


def test_a_header_settles_that_rows_like_a_matrix_are_a_table():
    assert entries("i,j,value\n1 1 2\n1 2 2\n2 2 3") == {(0, 0): 2, (0, 1): 2, (1, 1): 3}


def test_an_index_outside_the_given_dimension_is_refused():
    with pytest.raises(InputError, match="line 2 lies outside dimension 3"):
        read_text("111 1\n114 1", dimension=3)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2,1,7.5", "line 2 and .* line 1601 differ"),
        ("9999,1,1", "Line 1601.*5 million"),
        ("1,1,1,1", "Line 1601 has 3"),
        ("50,50,1-2", "Line 1601.*not a number"),
    ],
)
def test_a_fault_deep_in_a_long_table_is_found_on_its_line(row, cause):
    lines = [f"{first},{second},0.5" for first in range(1, 71) for second in range(first, 71)]
    lines[1600] = row
    with pytest.raises(InputError, match=cause):
        read_text("\n".join(lines))


def test_a_long_preamble_or_a_long_line_changes_nothing_silently():
    assert entries("# x^2 " + "." * 50_000 + "\n# y\n" * 200 + "1,2,3") == {(0, 1): 3}
    with pytest.raises(InputError, match="Line 1"):
        read_text("1,2,3" + " " * 500_000 + "4")


def test_a_row_of_nothing_but_separators_under_a_header_is_refused():
    with pytest.raises(InputError):
        read_text('ýý"; 1ýere\n"&\n×,')
