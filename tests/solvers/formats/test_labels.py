"""Labels are data: a table with its rows, columns and slices in any order gives its tensor or a refusal."""

from collections import Counter
from itertools import combinations_with_replacement, product

import numpy as np
import pytest

from solvers import InputError
from solvers.formats.reading import read_text
from tests.solvers.formats import printers

ALPHABETS = ("xyz", "XYZ", "123", "012")
CAPTIONS = ("A(:,:,{}) =", ", , {}", "Slice {}:", "T[{}] =")
VOIGT = ((0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1))


def shuffled(items, rng):
    return [items[at] for at in rng.permutation(len(items))]


def spelled(index, alphabet, mark=""):
    return mark.join(alphabet[axis] for axis in index)


def framed(top, side, cells, rng, mark):
    """Either of `top` and `side` may be None."""
    corner = [rng.choice(["", "name"])] * (side is not None)
    rows = [[*([side[at]] if side else []), *map(str, row)] for at, row in enumerate(cells)]
    return "".join(mark.join(row) + "\n" for row in ([[*corner, *top]] if top else []) + rows)


def labelled_table(array, rng):
    """The array's indices are shared out among slices, rows and columns, and each of those is shuffled."""
    order, dimension = array.ndim, len(array)
    alphabet, mark = rng.choice(ALPHABETS), rng.choice([",", ";", "\t", "  ", " | "])
    name = rng.choice(["", "T", "c_"])
    in_slices = rng.choice([0, order - 2])
    in_rows = rng.integers(0, order) if not in_slices else 1

    def indices(count):
        every = product(range(dimension), repeat=count)
        unique = combinations_with_replacement(range(dimension), count)
        return shuffled(list(every if in_slices or rng.random() < 0.5 else unique), rng)

    text, caption = "", rng.choice(CAPTIONS)
    for place in indices(in_slices):
        rows, columns = indices(in_rows), indices(order - in_slices - in_rows)
        top, side = ([name + spelled(index, alphabet) for index in each] for each in (columns, rows))
        cells = [[array[place + row + column] for column in columns] for row in rows]
        text += caption.format(spelled(place, alphabet, ",")) + "\n" if place else ""
        text += framed(top, side if in_rows else None, cells, rng, mark)
    return text


def outcome(text, array, **options):
    """A square block keeps its printed order if it has the same names above and beside it, and then warns."""
    try:
        reading = read_text(text, **options)
    except InputError:
        return "refused"
    tensor = reading.tensor
    if (tensor.dimension,) * tensor.order == array.shape and np.allclose(tensor.to_array(), array):
        return "read"
    assert reading.ambiguity, text
    return "asked"


def test_a_labelled_table_in_any_order_never_gives_another_tensor():
    rng, outcomes = np.random.default_rng(0), Counter()
    for _ in range(300):
        array = printers.random_array(rng, rng.integers(2, 5), rng.integers(2, 4))
        if rng.random() < 0.5:  # Small whole numbers look like labels themselves.
            array = np.abs(array).astype(int) % 3
        outcomes[outcome(labelled_table(array, rng), array)] += 1
    assert outcomes["read"] > 250, outcomes


@pytest.mark.parametrize("caption", ["# T[{}]", "% T(:,:,{})", "// Slice {} of 3"])
def test_slices_follow_their_captions_in_comments(caption):
    array = printers.random_array(np.random.default_rng(0), 3, 3)
    for printer in (printers.grid, str):
        text = "\n".join(f"{caption.format(at)}\n{printer(array[at])}" for at in (2, 0, 1))
        np.testing.assert_array_equal(read_text(text).tensor.to_array(), array)


def test_numbered_comments_with_no_rows_between_them_are_no_captions():
    assert read_text("# run 2\n# run 1\n1.5 2\n2 3").tensor.to_array().tolist() == [[1.5, 2], [2, 3]]


@pytest.mark.parametrize("names", ["w x y z", "x y z w", "a b c d", "R G B A"])
def test_names_in_a_usual_order_raise_no_question(names):
    assert read_text(f"{names}\n" + printers.grid(np.diag([1.5, 2, 3, 4]))).ambiguity is None


def labelled_stiffness(matrix, rng):
    order, alphabet, name = rng.permutation(6), rng.choice(ALPHABETS), rng.choice(["", "C", "σ_"])
    columns = rng.permutation(6) if rng.random() < 0.3 else order

    def names(places):
        if alphabet == "123" and name == "C":
            return [f"C{place + 1}" for place in places]
        return [name + spelled(shuffled(VOIGT[place], rng), alphabet) for place in places]

    top, side, cells = names(columns), names(order), matrix[np.ix_(order, columns)]
    if columns is order:
        top, side = [(top, None), (None, side), (top, top)][rng.integers(3)]
        cells = [cells, np.triu(cells), [row[: at + 1] for at, row in enumerate(cells)]][rng.integers(3)]
    return framed(top, side, cells, rng, rng.choice([",", "\t", "  "]))


def test_a_stiffness_labelled_in_any_order_gives_its_own_crystal():
    rng, outcomes = np.random.default_rng(0), Counter()
    for _ in range(100):
        matrix = printers.random_array(rng, 2, 6)
        expected = read_text(str(matrix.tolist()), convention="stiffness").tensor.to_array()
        outcomes[outcome(labelled_stiffness(matrix, rng), expected, convention="stiffness")] += 1
    assert outcomes == {"read": 100}


@pytest.mark.parametrize(
    "above",
    [
        "# XX YY ZZ XY YZ ZX",
        "Order (11, 22, 33, 12, 13, 23), in GPa",
        "# s11 s22 s33 s12 s13 s23\nOlivine",
        "Order: xx, yy, zz, xy, xz and yz",
        "# shear terms xy, xz, yz",
        "# in the order 1 2 3 6 5 4",
        "% X Y Z XY XZ YZ",
    ],
)
def test_labels_in_a_title_or_a_comment_are_obeyed(above):
    diagonal = np.array([1.5, 2, 3, 4, 5, 6])
    printed = np.diag(diagonal[[0, 1, 2, 5, 3, 4] if "XX" in above else [0, 1, 2, 5, 4, 3]])
    expected = read_text(str(np.diag(diagonal)), convention="stiffness").tensor
    for body in (printers.grid(printed), str(printed), str(printed.tolist())):
        assert read_text(f"{above}\n{body}", convention="stiffness").tensor == expected


@pytest.mark.parametrize(
    ("text", "convention", "cause"),
    [
        ("XX YY ZZ XY YZ ZK\n" + printers.grid(np.eye(6) + 0.5), "stiffness", "labels “XX YY ZZ XY YZ ZK”"),
        ("XX YY ZZ XY YX ZX\n" + printers.grid(np.eye(6) + 0.5), "stiffness", "labels “XX YY ZZ XY YX ZX”"),
        ("# xx yy zz xy yz zx\nC11 = 1.5\nC44 = 2", "stiffness", "another order than Voigt's"),
        ("Mandel notation\n" + printers.grid(np.eye(6) + 0.5), "stiffness", "Mandel"),
        ("D1111 = 1.5\nD1122 = 2\nD1212 = 3", "stiffness", "C12 for C1122"),
        ("x y y\n" + printers.grid(np.eye(3) + 0.5), None, "labels “x y y”"),
        (",x,y,z\nx,1,2,3\ny,2,1,1\nz,1,1,2", None, "not symmetric"),
        ("yy yx xy xx\n4.5 3 3 2\n3 2 2 1", None, "Label both the rows and the columns"),
        (",xx,xy\nx,1.5,2\ny,2,3", None, "not all the entries"),
    ],
    ids=lambda value: str(value)[:18],
)
def test_labels_that_cannot_be_obeyed_are_refused(text, convention, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text, convention=convention)
