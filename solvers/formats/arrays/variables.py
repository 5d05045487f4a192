"""Choosing the tensor among the arrays of a file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import prod

from numpy.typing import NDArray

from solvers.basics.errors import ChoiceNeeded, InputError, listed, quoted
from solvers.basics.limits import MAX_FULL_ENTRIES
from solvers.formats.common.options import Options, Reading
from solvers.formats.measured import conventions, kurtosis
from solvers.formats.tables import shaping
from solvers.tensors.symmetry import check_real, shape_text

# MATLAB's other kinds of tensor, which may well be what the user means, though they cannot be read.
PACKED_CLASSES = ("sptensor", "ktensor", "ttensor", "symtensor", "symktensor")


@dataclass(frozen=True)
class Variable:
    """An array that is known by its header alone until `load` is called.

    One that cannot be loaded has a `fault` to follow its name, and no `shape` unless it may be a tensor.
    """

    name: str
    shape: tuple[int, ...] | None = None
    load: Callable[[], NDArray] | None = None
    fault: str = "is not an array of numbers. Choose one that is."
    packed: bool = False

    @property
    def merit(self) -> int:
        """3 for a cubical array of order 3 or more, 2 for a square matrix, 1 for a measured list."""
        if self.shape and len(self.shape) >= 2 and min(self.shape) == max(self.shape) >= 2:
            return min(len(self.shape), 3)
        return 3 if self.packed else int(conventions.is_list(self.shape or ()))


def packed(name: str, kind: str, shape: tuple[int, ...] | None = None) -> Variable:
    fault = f"is a MATLAB {kind}, which is not read from .mat. Save double(full(…)) of it."
    return Variable(name, shape, fault=fault, packed=shape is None)


def read_chosen(variables: Sequence[Variable], options: Options, name: str) -> Reading:
    chosen = _choose(variables, options)
    if chosen.load is None or chosen.shape is None:
        raise InputError(f"Variable {quoted(chosen.name)} {chosen.fault}")
    reading = read_array(chosen.shape, chosen.load, options, name)
    return replace(
        reading, format=name, notes=(f"The variable {quoted(chosen.name, 64)} was read.", *reading.notes)
    )


def read_array(shape: Sequence[int], load: Callable[[], NDArray], options: Options, name: str) -> Reading:
    """`load` is called only once the shape is known to be within the limits."""
    if options.convention in conventions.MOMENTS and prod(shape) > MAX_FULL_ENTRIES:
        raise InputError(
            f"The array is {shape_text(shape)}, past the limit of 20 million entries. For so many samples, "
            "use solvers.moment_tensor."
        )
    shaping.check_shape(shape, options)
    check_real((array := load()).dtype)
    return shaping.from_shaped(array, shape, options, name)


def _choose(variables: Sequence[Variable], options: Options) -> Variable:
    if not variables:
        raise InputError("The file is empty: it holds no variables. Save the tensor in it.")
    if options.variable is not None:
        for variable in variables:
            if variable.name == options.variable:
                return variable
        names = tuple(variable.name for variable in sorted(variables, key=lambda variable: -variable.merit))
        raise ChoiceNeeded(f"The file has no variable {quoted(options.variable)}.", "variable", names)

    best = max(variable.merit for variable in variables)
    candidates = [variable for variable in variables if variable.merit == best]
    # A convention says that the 15 numbers are meant, rather than the diffusion matrix saved beside them.
    suited = []
    if best < 3 or options.convention not in kurtosis.ORDERS:
        suited = [
            variable for variable in variables if conventions.suits(variable.shape or (), options.convention)
        ]
        candidates = suited or candidates
    if not best and not suited:
        candidates = [variable for variable in variables if variable.shape is not None] or candidates
    if len(candidates) == 1:
        return candidates[0]
    described = listed([_describe(variable) for variable in candidates])
    if not best and not suited:
        raise InputError(f"No variable is a cubical array: the file has {described}. A tensor has equal sides.")
    names = tuple(variable.name for variable in candidates)
    raise ChoiceNeeded(f"Several variables could be the tensor: {described}.", "variable", names)


def _describe(variable: Variable) -> str:
    return quoted(variable.name) + (f" ({shape_text(variable.shape)})" if variable.shape is not None else "")


def check_size_field(size: Sequence[float], shape: Sequence[int]) -> None:
    """A Tensor Toolbox object holds its size beside its data."""
    if [side for side in size if side != 1] != [side for side in shape if side != 1]:
        raise InputError(
            f"The tensor object's size contradicts its data, which is {shape_text(shape)}. Save it again."
        )
