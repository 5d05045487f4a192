"""Each parser as a function of bytes, with the inputs that fuzzing starts from."""

import base64
import contextlib
import io
import warnings
import zipfile
import zlib

import numpy as np

import solvers
from explorer.lessons.reader import parse_lesson
from solvers import Tensor
from solvers.basics.storage import entries
from solvers.formats import compact, grid, points
from solvers.formats.reading import read_bytes
from solvers.formats.tables import gathering
from solvers.formats.writing import to_bytes
from solvers.polynomials.constants import read_constants
from solvers.polynomials.form import read_form
from solvers.polynomials.outline import outline
from solvers.polynomials.terms import polynomial_text
from solvers.tensors.tensor import from_entries
from tests.explorer.lessons import test_lesson_reader as lessons
from tests.solvers.formats import forms, printers
from tests.solvers.formats.test_grammars import DOUBTFUL
from tests.solvers.formats.test_labels import labelled_stiffness, labelled_table

# So that short inputs reach the path for long tables too.
gathering._BATCH = 2

WORKBOOK = printers.workbook(T=[["i", "j", "value"], [1, 1, 0.5], [1, 2, "1/3"], [2, 2, 4]])
RNG = np.random.default_rng(0)
SMALL = solvers.t_omega("1/9", 2)


def file(name, conventions=(None, "unique", "dipy")):
    def parse(data):
        # The input's own length picks the options, so that the fuzzer reaches all of them.
        convention = conventions[len(data) % len(conventions)]
        tensor = read_bytes(data, name, convention=convention, symmetrize=len(data) % 2 == 0).tensor
        if entries(tensor).size < 100:
            assert read_bytes(to_bytes(tensor, ".json"), "").tensor == tensor, repr(tensor)

    return parse


def polynomial(data):
    text, choices = data.decode(errors="replace"), {"homogenize": len(data) % 2 == 0}
    form = read_form(text, dimension=3 if len(data) % 7 == 0 else None, **choices)
    tensor = from_entries(
        form.order, form.dimension, form.at(2 if form.parameter else None), rounded=form.rounded
    )
    for other in form.ambiguity.alternatives if form.ambiguity else ():
        with contextlib.suppress(solvers.InputError):
            read_form(other.text, **choices)
    if form.constants:
        rewritten = outline(form.text).with_values({form.constants[0].name: "7"})
        assert next(iter(read_constants(outline(rewritten)).values())).value == 7, "a value was not rewritten"
    if entries(tensor).size < 100:
        try:
            assert Tensor.from_polynomial(polynomial_text(tensor)) == tensor, repr(tensor)
        except solvers.InputError as error:
            raise AssertionError("its own text is refused") from error


def sheet(data):
    """The archive's checksum would keep every mutation from the parser behind it."""
    file("t.xlsx")(data if data.startswith(b"PK") else printers.rewritten(WORKBOOK, lambda _: data))


def printed(ways):
    rng = np.random.default_rng(0)
    found = [printer(printers.random_array(rng, 3, 2), rng) for printer in ways.values()]
    return [text for text in found if isinstance(text, str)]


def short_texts(data):
    text = data.decode(errors="replace")
    with contextlib.suppress(solvers.InputError):
        assert np.isfinite(points.read_start(text, 3)).all()
    with contextlib.suppress(solvers.InputError):
        grid.with_entry(SMALL, *text.partition("=")[::2])
    with contextlib.suppress(solvers.InputError):
        compact.decode(text)
    # The checksum would keep every mutation from the parser behind it.
    compact.decode("v1." + base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("="))


def texts(*words):
    return [text for name, (_, text, _) in forms.TEXTS.items() if any(word in name for word in words)]


def binaries(suffix):
    return [
        data for name, (_, data, _) in forms.binaries().items() if name.startswith(suffix) and "7.3" not in name
    ]


def lesson(data):
    with warnings.catch_warnings(action="ignore", category=solvers.InputWarning):
        for stop in parse_lesson(data.decode(errors="replace"), "lesson.txt").stops:
            stop.plain(" ".join(stop.parts.values()))


TARGETS = {
    "lesson": (
        lesson,
        lambda: [
            *(lessons.VERSION_1, lessons.VERSION_2),
            *(text.replace("!", "") for text, _ in lessons.MISTAKES),
            *("stop: A\n" + text.replace("!", "") for text, _ in lessons.SLIPS),
        ],
    ),
    "polynomial": (
        polynomial,
        lambda: [
            "x^3 + y^3 - 3xyz",
            "μ = x₁²x₂ − 1/8·x_3**3 + 2.5e-3 (x1+x(4))^3",
            r"f(x,y) = \frac{1}{8}x^{2}y + ½[x-2^-3 z]^3 # note",
            "(x^2+y^2)^2*(x+1)(x-1) + (x^2+y^2)^2 + 1e299 z^6 + 1e-320 y^6",
            r"\[ f(u,v) &= \sqrt[3]{2}u^4 + \frac12 π v^2 + k √3 uv + 2^(1/2) \]",
            "f(x,y,z) = K1 (x²y² + y²z²) + K_2 x²y²z²\nK₁ = 4.8; K2 = -1/2 # homogenize",
            r"a = 2; E(mx,my,mz) = mx^n/a + \alpha K_u my^2, \quad \text{where} n = 2 and alpha = √2, K_u = ?",
            "35z^4 - 30z^2r^2 + b r^4, where r^2 = x^2 + y^2 + z^2",
            "kx^2 + ky^2 + Keff kz^2[2]",
            "f(x,y;t) = a x^3 + t y^3 + x r^2 w",
            "Sqrt[2] y[0]^2 + y_1^2 + y^2_21 + alpha*Subscript[y, 1]^2",
        ],
    ),
    "table": (
        file("t.csv"),
        lambda: [
            *("\n".join(text.split("\n")[:6])[:200] for text in forms.TABLES.values()),
            *printed(printers.TABLES),
            "1,2,0.12345678\n2,1,0.12345679\n".encode("utf-16"),
        ],
    ),
    "tns": (
        file("t.tns"),
        lambda: [
            "tensor\n3\n2 2 2\n1 2 2 3 2 3 3 4.0001\n",
            "matrix\n2\n2 2\n1.0e+00 0.12345\n0.12346 1/3\n",
            "sptensor\n3\n2 2 2\n4\n1 1 2 0.5\n1 2 1 0.5\n2 1 1 0.5\n2 2 2 1\n",
            "# c\n0 1 0.12345\n1 0 0.12346\n2 2 1\n",
            "ktensor\n2\n2 2\n1\n3\nmatrix\n2\n2 1\n1\n2\nmatrix\n2\n2 1\n1\n2\n",
            "ktensor\n2\n2 2\n1\n3\nmatrix\n2\n2 1\n1\n2.0001\nmatrix\n2\n2 1\n2\n4\n",
        ],
    ),
    "json": (
        file("t.json"),
        lambda: [
            '[[[1,2.5],[2.5,"1/3"]],[[2.5,"1/3"],["1/3",4e-3]]]',
            to_bytes(SMALL, ".json"),
            '{"version":1,"order":2,"dimension":2,"entries":[1.5,2.0,null]}',
            '{"version":1,"order":2,"dimension":2,"entries":{"1,2":1.5,"2,2":[true]}}',
        ],
    ),
    "printed": (
        file("t.txt", [None]),
        lambda: [*printed(printers.ARRAYS), "Columns 1 through 2\n1 2\nColumn 3\n2"],
    ),
    "labelled": (
        file("t.txt", (None, "stiffness", "piezo", "moment-3", None, "unique", "young")),
        lambda: [
            *(case["text"] for case in DOUBTFUL if len(case["text"]) < 500),
            *(labelled_table(printers.random_array(RNG, 3, 2), RNG) for _ in range(20)),
            *(labelled_stiffness(np.eye(6, dtype=int) + 1, RNG) for _ in range(20)),
        ],
    ),
    "measured": (
        file("t.txt", ("dipy", "sh-mrtrix", "young", "sh-dipy", "compliance")),
        lambda: [
            *texts("15"),
            *(
                text + " " * spaces
                for spaces in range(5)
                for text in ("1 0 0 0.5 0 2", printers.grid(np.eye(6) + 1))
            ),
        ],
    ),
    "xlsx": (sheet, lambda: [WORKBOOK, zipfile.ZipFile(io.BytesIO(WORKBOOK)).read("xl/worksheets/sheet1.xml")]),
    "numpy": (file("t.npy"), lambda: [*binaries("np"), forms.npy(np.eye(2, dtype="f2"))]),
    "mat": (file("t.mat"), lambda: [*binaries("mat"), forms.mat5(False, X=forms.toolbox_object(np.eye(2)))]),
    "short-texts": (
        short_texts,
        lambda: [
            "(1 1/2 −3e2)",
            "0,6; 0; 0,8",
            "112=1/3",
            compact.encode(SMALL),
            "2;2;exact;1/3,,2",
            "2;2;float;1e-3,,2",
        ],
    ),
}
