"""Every way in gives the same tensor, or names why not."""

import os
import pickle

import numpy as np
import pytest
import scipy.io

import solvers
from solvers.basics.errors import ChoiceNeeded
from solvers.basics.storage import exact_entries
from solvers.formats.reading import read_bytes, read_path, read_text
from tests.reference import SHARED_DATA, needs_shared_data
from tests.solvers.formats import forms

BINARIES = forms.binaries()
SAVED_AS = {
    "UTF-8": str.encode,
    "Notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: ("\n\n" + text.replace("\n", " \n\n")).encode(),
    "word processor": lambda text: text.replace("-0", "−0").replace(" ", "\xa0").encode(),
    "code fence": lambda text: f"```text\n{text}\n```\n".encode(),
}


@pytest.mark.parametrize("form", forms.TEXTS)
def test_kofidis_regalia_comes_through_every_text_form_however_it_is_saved(form):
    name, text, choices = forms.TEXTS[form]
    for how, encode in SAVED_AS.items():
        assert np.array_equal(read_bytes(encode(text), name, **choices).tensor.to_array(), forms.ARRAY), how
    if "frostt" not in form:
        assert read_text(text, **choices).tensor == solvers.preset("kofidis-regalia")


@pytest.mark.parametrize("form", BINARIES)
def test_kofidis_regalia_comes_through_every_binary_form(form, tmp_path):
    name, data, choices = BINARIES[form]
    (tmp_path / name).write_bytes(data)
    assert np.array_equal(solvers.load(tmp_path / name, **choices).to_array(), forms.ARRAY)


def test_a_table_of_kofidis_regalia_has_its_11_eigenpairs():
    assert len(solvers.eigenpairs(read_text(forms.TABLES["paper"]).tensor).pairs) == 11


def test_a_legacy_code_page_keeps_its_dash_as_a_minus():
    data = "Größe\ni;j;Wert\n1;2;–0,5\n".encode("cp1252")
    assert read_bytes(data, "t.csv").tensor.to_array().tolist() == [[0, -0.5], [-0.5, 0]]


def test_typed_decimals_stay_exact_and_printed_floats_stay_floats():
    published = exact_entries(solvers.preset("kofidis-regalia"))
    for form in ("commas", "polynomial", "tensor", "frostt", "nested", "15 dipy"):
        name, text, choices = forms.TEXTS[form]
        assert exact_entries(read_bytes(text.encode(), name, **choices).tensor) == published, form
    assert exact_entries(read_text("112 0.3333333333333333").tensor) is None


@pytest.mark.parametrize(
    ("text", "choices", "name", "note"),
    [
        (forms.TABLES["from 0"], {}, "table", "counted from 0"),
        (forms.TABLES["semicolons"], {}, "table", "decimal points"),
        (forms.TABLES["pandas"], {}, "table", "number the rows"),
        ("[[1,2],[3,4]]", {"symmetrize": True}, "JSON nested lists", "averaged"),
        ("12 0.12345\n21 0.12346", {}, "table", "rounding"),
        (forms.fifteen(), {"convention": "mrtrix"}, "15 kurtosis numbers", "mrtrix order"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_was_assumed_is_said(text, choices, name, note):
    reading = read_text(text, **choices)
    assert reading.format == name
    assert note in " ".join(reading.notes)


@pytest.mark.parametrize(
    "text", ["xyz", "x² + y²", "x₁x₂", "0", "f(x,y,z) = 0", "[x+y]^2", "12 xyz", "x1 x2 -3 x3^2", "xy\n- z^2"]
)
def test_a_pasted_polynomial_is_not_taken_for_anything_else(text):
    assert read_text(text).format == "polynomial"


@pytest.mark.parametrize("form", [name for name in forms.TEXTS if name[:2] == "15" and "names" not in name])
def test_15_numbers_are_never_read_without_a_convention(form):
    with pytest.raises(ChoiceNeeded, match="convention") as asked:
        read_text(forms.TEXTS[form][1])
    assert asked.value.option == "convention"
    assert asked.value.choices == (
        "dipy",
        "mrtrix",
        "lexicographic",
        "sh-mrtrix",
        "sh-dipy",
        "sh-descoteaux07",
        "sh-tournier07-legacy",
    )


def test_a_table_that_happens_to_have_15_numbers_is_a_table():
    three_rows = "1 1 1 1 0.5\n1 1 2 2 2\n3 3 3 3 1"
    assert read_text(three_rows, convention="dipy").format == "table"
    assert read_text(forms.rows(lambda word, _: f"{word},2"), convention="dipy").format == "table"


@pytest.mark.parametrize(
    "text",
    [
        forms.fifteen(mark="\n").replace("-0.0031", "(0.0031)"),
        "index\n" + "\n".join(forms.ENTRIES),
        forms.fifteen() + " 1",
        forms.fifteen().replace("0.1973", "nan"),
    ],
)
def test_what_only_resembles_15_numbers_is_refused(text):
    with pytest.raises(solvers.InputError):
        read_text(text, convention="dipy")


def test_a_question_survives_the_trip_from_a_worker_process():
    asked = pickle.loads(pickle.dumps(ChoiceNeeded("Two fit.", "variable", ("A", "B"))))
    assert (asked.problem, asked.option, asked.choices) == ("Two fit.", "variable", ("A", "B"))
    assert str(asked) == "Two fit. Set variable to “A” or “B”."


@pytest.mark.parametrize(
    ("data", "name", "choices", "cause"),
    [
        (b"", "t.csv", {}, "empty"),
        (b" \r\n", "t.txt", {}, "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "t.png", {}, "not text"),
        (b"\x1f\x8b\x08", "t.tns.gz", {}, "gzip"),
        (pickle.dumps([1, 2, 3, 4], 4), "t.npy", {}, "pickle"),
        ("112 0.5".encode("utf-16")[:-1], "t.txt", {}, "truncated"),
        (b"112 0.5", "t.txt", {"convention": "fsl"}, "no convention"),
        (b"112 0.5", "t.txt", {"dimension": 2.5}, "whole number"),
        (b"[[1,0],[0,1]]", "t.json", {"dimension": 3}, "dimension 2, not the 3"),
        (b"[[1,0],[0,1]", "t.json", {}, "truncated"),
        (b"[[1,0],[0]]", "t.json", {}, "differ in length"),
        (b"[[1,0,0],[0,1,0]]", "t.json", {}, "2 × 3"),
        (b"[[1,NaN],[0,1]]", "t.json", {}, r"\(1,2\).*NaN"),
        (b"[[true,0],[0,1]]", "t.json", {}, "not a number"),
        (b"[1," + b"[" * 100_000, "t.json", {}, "nested past the limit"),
        (b'{"version":2}', "t.json", {}, "Upgrade"),
        (b'{"order":2}', "t.json", {}, "no “version”"),
        (b'{"order":2,"order":3}', "t.json", {}, "twice"),
        (b'{"version":1,"order":2,"dimension":2,"entries":{"1,3":1}}', "t.json", {}, "contradicts"),
        (b'{"version":1,"order":2,"dimension":2,"entries":{"1,2":1,"2,1":2}}', "t.json", {}, "two orderings"),
        (b'{"version":1,"order":2,"dimension":2,"entries":[1,2]}', "t.json", {}, "list of 3"),
        (b'{"version":1,"order":12,"dimension":99,"entries":{}}', "t.json", {}, "5 million"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_file_is_refused_for_its_cause(data, name, choices, cause):
    with pytest.raises(solvers.InputError, match=cause):
        read_bytes(data, name, **choices)


def test_json_may_name_exactly_as_many_entries_as_the_limit(monkeypatch):
    monkeypatch.setattr("solvers.formats.arrays.json_file._MAX_NAMED_ENTRIES", 2)
    text = '{"version":1,"order":2,"dimension":2,"entries":{"1,1":1,"2,2":2}}'
    assert read_text(text).tensor.to_array().tolist() == [[1, 0], [0, 2]]
    with pytest.raises(solvers.InputError, match="named entries"):
        read_text(text.replace("}}", ',"1,2":3}}'))


def test_a_path_that_cannot_be_read_is_bad_input(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path, "a\0b", None):
        with pytest.raises(solvers.InputError):
            solvers.load(path)


def test_a_file_past_200_mb_is_refused(tmp_path):
    (path := tmp_path / "huge.csv").touch()
    os.truncate(path, 200_000_001)
    with pytest.raises(solvers.InputError, match="200 MB"):
        solvers.load(path)


@pytest.mark.parametrize(
    ("name", "polynomial"),
    [
        ("monkey-saddle.txt", "x^3 - 3xy^2 + z^3"),
        ("tetrahedron.csv", "6xyz + (x^3 + y^3 + z^3)/4"),
        ("t-omega-one-ninth.json", "x^3 + y^3 + z^3 + (x+y+z)^3/9"),
        ("three-cubes.tns", "3(0.6x + 0.8y)^3 + 2(0.6y - 0.8x)^3 + z^3"),
        ("crossing-fibres-dipy.txt", "1.2x^4 + 0.9y^4 + 0.3z^4 + 0.6x^2y^2 + 0.72x^2z^2 + 0.66y^2z^2"),
    ],
)
def test_the_sample_files_hold_what_they_say(name, polynomial, pytestconfig):
    found = solvers.load(pytestconfig.rootpath / "assets" / "tensors" / name, convention="dipy")
    np.testing.assert_allclose(
        found.to_array(), solvers.Tensor.from_polynomial(polynomial).to_array(), atol=1e-15
    )


@needs_shared_data
def test_the_papers_files_load_as_scipy_reads_them():
    paths = sorted((SHARED_DATA / "ncm").glob("*.mat"))
    assert len(paths) == 24
    for path in paths:
        np.testing.assert_allclose(solvers.load(path).to_array(), scipy.io.loadmat(path)["T"], atol=1e-14)


@needs_shared_data
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("aminoacids.mat", "5 × 201 × 61, so it is not cubical"),
        ("invalid_dims.tns", "should give 2 sizes"),
        ("invalid_type.tns", "type is “list”"),
        ("ktensor.tns", "4 × 5 × 3, so it is not cubical"),
        ("matrix.tns", "4 × 2, so it is not cubical"),
        ("sptensor.tns", "5 × 4 × 3, so it is not cubical"),
        ("sptensor_0_based.tns", "5 × 4 × 3, so it is not cubical"),
        ("tensor.tns", r"\(1,1,3\) = 19.0 and \(3,1,1\) = 3.0 differ"),
    ],
)
def test_the_toolbox_files_are_refused_for_their_true_reasons(name, cause):
    with pytest.raises(solvers.InputError, match=cause):
        solvers.load(SHARED_DATA / "toolbox" / name)


@needs_shared_data
def test_the_toolbox_tensor_loads_when_symmetrized():
    array = read_path(SHARED_DATA / "toolbox" / "tensor.tns", symmetrize=True).tensor.to_array()
    assert (array[0, 0, 2], array[0, 1, 2]) == ((19 + 7 + 3) / 3, 14)
