"""`load` and `save`. The formats are imported on first use, which keeps `import solvers` quick."""

import os
from fractions import Fraction
from typing import Any

from numpy.typing import ArrayLike

from solvers.basics.ambiguity import warn_of
from solvers.tensors.tensor import Tensor, set_convention_reader


def load(
    path: str | os.PathLike[str],
    *,
    variable: str | None = None,
    convention: str | None = None,
    symmetrize: bool = False,
    dimension: int | None = None,
    homogenize: bool = False,
    omega: float | Fraction | str | None = None,
    crystal: str | None = None,
) -> Tensor:
    """The tensor in a file: a table, a polynomial, a printed array, .xlsx, .npy, .npz, .mat, .tns or .json.

    Where a second reading is likely, an `InputWarning` names it, and how to choose either.

    Args:
        path: the file.
        variable: picks one of several arrays or sheets.
        convention: what measured numbers are. "dipy", "mrtrix" or "lexicographic" for diffusion kurtosis;
            "sh-mrtrix", "sh-dipy", "sh-descoteaux07" or "sh-tournier07-legacy" for spherical harmonics;
            "stiffness", "compliance" or "young" for elastic constants; "piezo" for a 3 × 6 matrix of strain
            constants; "moment-3" or "moment-4" for a table of samples. "unique" is for a sparse file in which
            one ordering of an index stands for all.
        symmetrize: average entries that should be equal.
        dimension: n, for a table or a polynomial that does not show it.
        homogenize, omega: as in `Tensor.from_polynomial`.
        crystal: "cubic", "hexagonal", "trigonal", "tetragonal" or "orthorhombic", with an elastic convention.
            It fills in the constants that follow from the given ones, and makes the symmetry exact.

    >>> import pathlib, solvers
    >>> _ = pathlib.Path("silicon.txt").write_text("C11 = 166, C12 = 64, C44 = 80")
    >>> silicon = solvers.load("silicon.txt", convention="young", crystal="cubic")
    >>> round(1 / solvers.eigenpairs(silicon).pairs[0].value)  # Young's modulus along the softest direction
    130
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
        crystal=crystal,
    )
    warn_of(reading.ambiguity)
    return reading.tensor


def save(tensor: Tensor, path: str | os.PathLike[str]) -> None:
    """Write .json, .npy, .mat, .tns or .csv. `load` gives back the same floats, and from .json exact fractions.

    If writing fails, a file that was there stays as it was.

    Args:
        tensor: the tensor to write.
        path: the file, whose extension chooses the format.

    >>> import solvers
    >>> solvers.save(solvers.preset("cube"), "cube.json")
    >>> solvers.load("cube.json") == solvers.preset("cube")
    True
    """
    from solvers.formats.writing import write_path

    write_path(tensor, path)


@set_convention_reader
def _from_array(array: ArrayLike, **choices: Any) -> Tensor:
    from solvers.formats.reading import read_array

    return read_array(array, **choices).tensor
