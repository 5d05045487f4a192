"""Every grammar is tried: a second reading is named, and a refusal has the true cause."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest

import solvers
from explorer.cli import main
from solvers import InputError, InputWarning, Tensor
from solvers.basics.errors import ChoiceNeeded
from solvers.basics.storage import entries, exact_entries
from solvers.formats.reading import read_bytes, read_text
from solvers.formats.tables.document import Document
from tests.solvers.formats import forms, printers

HERE = Path(__file__).parent
DOUBTFUL = json.loads((HERE / "doubtful_inputs.json").read_text(encoding="utf-8"))
QUARTIC = printers.grid(forms.ARRAY.reshape(9, 9))


@pytest.mark.parametrize("case", DOUBTFUL, ids=lambda case: case["name"])
def test_a_doubtful_input_gets_what_it_must(case, tmp_path):
    (path := tmp_path / case["name"]).write_text(case["text"], encoding="utf-8")
    if case["must"] == "refuse":
        with pytest.raises(InputError, match=case["cause"]):
            solvers.load(path, **case.get("options", {}))
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        tensor = solvers.load(path, **case.get("options", {}))
    assert [each.category for each in caught] == [InputWarning] * (case["must"] == "warn")
    if case["must"] == "read":
        expected = Tensor.from_polynomial(case["polynomial"]).to_array()
        np.testing.assert_allclose(tensor.to_array(), expected, atol=1e-7, strict=True)
    else:
        assert (tensor.order, tensor.dimension) == (case["order"], case["dimension"])


def test_what_the_first_release_read_rightly_loads_alike():
    """Each row has a file's name, options and text, and then m, n, whether it is exact, and Σ Tₖ sin(k + 1)."""
    corpus = json.loads((HERE / "released_inputs.json").read_text(encoding="utf-8"))
    assert len(corpus) > 400
    for name, options, text, *shape, checksum in corpus:
        tensor = read_bytes(text.encode(), name, **options).tensor
        assert [tensor.order, tensor.dimension, exact_entries(tensor) is not None] == shape, text
        values = entries(tensor)
        assert values @ np.sin(np.arange(len(values)) + 1) == pytest.approx(checksum, rel=1e-9), text


@pytest.mark.parametrize(
    ("text", "other"),
    [
        (QUARTIC, solvers.preset("kofidis-regalia")),
        (str(forms.ARRAY.reshape(9, 9).tolist()), solvers.preset("kofidis-regalia")),
        (",z,y,x\nz,2,1,0\ny,1,3,1\nx,0,1,4", "4x^2 + 3y^2 + 2z^2 + 2xy + 2yz"),
        ("4,0,0,1\n0,4,0,1\n0,0,4,1\n2,2,0,-3", "x^4 + y^4 + z^4 - 3x^2y^2"),
        ("a111 = 1, a333 = 2\nb112 = 3", "x^3 + 2z^3"),
        ("1 1 1 2\n1 2 2 5", Tensor.from_polynomial("x^3 + 3x^2y + 6xy^2 + 5y^3", dimension=2)),
        ("1,853 1,202\n1,202 250", Tensor.from_array([[1853, 1202], [1202, 250]])),
        ("1,500 0.25\n0.25 2", Tensor.from_array([[1500, 0.25], [0.25, 2]])),
        ("c b a\n2.5 1 0\n1 3 1\n0 1 4", "4x^2 + 3y^2 + 2.5z^2 + 2xy + 2yz"),
        ("Axes in the order (z, y, x)\n2.5 1 0\n1 3 1\n0 1 4", "4x^2 + 3y^2 + 2.5z^2 + 2xy + 2yz"),
        ("# x4 x3 x2\n[[2, 1, 0], [1, 3, 1], [0, 1, 4]]", "4x^2 + 3y^2 + 2z^2 + 2xy + 2yz"),
        ("w,z,y,x\n-4,0,0,0\n0,3,0,0\n0,0,2,0\n0,0,0,1", "x1^2 + 2x2^2 + 3x3^2 - 4x4^2"),
        ("d14 = 2, d25 = 2, d36 = 2", "6xyz"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_each_alternative_gives_its_own_reading_with_no_further_question(text, other):
    reading = read_text(text)
    kept, chosen = (read_text(each.text or text, **each.options) for each in reading.ambiguity.alternatives[:2])
    assert (kept.ambiguity, chosen.ambiguity) == (None, None)
    assert kept.tensor == reading.tensor
    assert chosen.tensor == (Tensor.from_polynomial(other) if isinstance(other, str) else other)


def test_a_block_with_both_decimal_marks_is_no_table_of_indices():
    reading = read_text("1,5 0.25\n0,25 2.5")
    assert reading.tensor.to_array().tolist() == [[1.5, 0.25], [0.25, 2.5]]
    assert "has a point" in reading.ambiguity.problem


def test_a_long_column_is_read_as_a_stream():
    array = printers.random_array(np.random.default_rng(0), 3, 14)
    text = "\n".join(map(str, array.ravel()))
    assert Document(text).long
    np.testing.assert_array_equal(read_text(text).tensor.to_array(), array)


def test_the_command_line_warns_on_standard_error_and_goes_on(capsys):
    assert main(["eig", "C11 = 165, C12 = 64, C44 = 79", "--json"]) == 0
    printed = capsys.readouterr()
    (line,) = (line for line in printed.err.splitlines() if line.startswith("Warning"))
    assert "--convention stiffness" in line
    assert json.loads(printed.out)


def test_a_triangle_padded_with_zeros_is_never_told_to_symmetrize():
    upper = np.triu([[2.5, 1, 3], [1, 4, 1], [3, 1, 5]])
    for data in (printers.grid(upper).encode(), str(upper.T).encode(), forms.npy(upper)):
        with pytest.raises(ChoiceNeeded) as asked:
            read_bytes(data, "")
        assert (asked.value.option, asked.value.choices) == ("convention", ("unique",))
        assert read_bytes(data, "", convention="unique").tensor.to_array()[2].tolist() == [3, 1, 5]


@pytest.mark.parametrize("shape", [(3, 27), (27, 3), (81,), (3, 3, 9), (1, 81)])
def test_an_unfolding_is_read_from_a_binary_file_as_from_text(shape):
    for data in (forms.npy(forms.ARRAY.reshape(shape)), forms.mat5(T=forms.ARRAY.reshape(shape))):
        assert np.array_equal(read_bytes(data, "").tensor.to_array(), forms.ARRAY)


def test_a_piezoelectric_matrix_is_asked_about_and_follows_its_labels():
    plain = "2.3 -2.3 0 -0.67 0 0\n0 0 0 0 0.67 -4.6\n0 0 0 0 0 0"
    with pytest.raises(ChoiceNeeded, match="piezo"):
        read_text(plain)
    labelled = ",xx,yy,zz,xy,yz,zx\nz,0,0,0,0,0,0\nx,2.3,-2.3,0,0,-0.67,0\ny,0,0,0,-4.6,0,0.67"
    for text in (plain, labelled, "d11 = 2.3, d12 = -2.3, d14 = -0.67, d25 = 0.67, d26 = -4.6"):
        assert read_text(text, convention="piezo").tensor == Tensor.from_polynomial("2.3x^3 - 6.9xy^2")


@pytest.mark.parametrize("count", [27, 20_000], ids=["short", "long"])
def test_samples_come_through_a_header_and_row_numbers(count):
    samples = np.random.default_rng(0).exponential(size=(count, 3)).round(4)
    numbered = printers.grid(np.column_stack([np.arange(count), samples]), ",")
    texts = [printers.grid(samples), "x,y,z\n" + printers.grid(samples, ","), ",a,b,c\n" + numbered]
    if count < 100:
        texts.append("height;weight;age\n" + printers.grid(samples, ";").replace(".", ","))
    for text in texts:
        found = read_text(text, convention="moment-3").tensor.to_array()
        np.testing.assert_allclose(
            found, solvers.moment_tensor(samples, center=True, whiten=True).to_array(), atol=1e-12
        )


def test_a_first_sample_of_whole_numbers_is_no_header():
    samples = np.vstack([[2, 1, 3], np.random.default_rng(0).integers(1, 6, (20, 3))])
    assert "21 rows" in " ".join(read_text(printers.grid(samples), convention="moment-4").notes)
