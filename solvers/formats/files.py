"""`load` and `save`. The formats are imported on first use, which keeps `import solvers` quick."""

import os
from fractions import Fraction

from solvers.basics.ambiguity import warn_of
from solvers.tensors.tensor import Tensor


def load(
    path: str | os.PathLike[str],
    *,
    variable: str | None = None,
    convention: str | None = None,
    symmetrize: bool = False,
    dimension: int | None = None,
    homogenize: bool = False,
    omega: float | Fraction | str | None = None,
) -> Tensor:
    """The tensor in a file: a table, a polynomial, a printed array, .xlsx, .npy, .npz, .mat, .tns or .json.

    `variable` picks one of several arrays or sheets. `convention` says what measured numbers are: "dipy",
    "mrtrix" or "lexicographic" for kurtosis, "sh-mrtrix" or "sh-dipy" for spherical harmonics, and "stiffness",
    "compliance" or "young" for a 6 × 6 matrix. It is "unique" for a sparse file in which one ordering of an
    index stands for all. `symmetrize` averages entries that should be equal. `dimension` is for a table or a
    polynomial that does not show it. `homogenize` and `omega` are as in `Tensor.from_polynomial`.
    """
    from solvers.formats.reading import read_path

    reading = read_path(
        path,
        variable=variable,
        convention=convention,
        symmetrize=symmetrize,
        dimension=dimension,
        homogenize=homogenize,
        omega=omega,
    )
    warn_of(reading.ambiguity)
    return reading.tensor


def save(tensor: Tensor, path: str | os.PathLike[str]) -> None:
    """Write .json, .npy, .mat, .tns or .csv. `load` gives back the same floats, and from .json exact fractions.

    If writing fails, a file that was there stays as it was.
    """
    from solvers.formats.writing import write_path

    write_path(tensor, path)
