"""Real eigenpairs of symmetric tensors. The names listed here are the public interface."""

from solvers.analysis.basins.sharing import Basins, basins
from solvers.analysis.bifurcation import Diagram, bifurcation
from solvers.analysis.flow import Separatrix, separatrices
from solvers.analysis.inspection import Inspection, inspect_pair
from solvers.analysis.placement import with_eigenvectors
from solvers.analysis.transforms import transformed
from solvers.basics.errors import InputError, InputWarning
from solvers.formats.files import load, save
from solvers.kernels.iterate import Batch, Outcome, Trace, solve, solve_many
from solvers.methods.formula import formula_method
from solvers.spectrum.complete import eigenpairs
from solvers.spectrum.pairs.results import Eigenpair, Evidence, Family, Kind, Spectrum
from solvers.tensors.generators import random_tensor
from solvers.tensors.moments import moment_tensor
from solvers.tensors.presets import preset, t_omega
from solvers.tensors.tensor import Tensor

__all__ = [
    "Basins",
    "Batch",
    "Diagram",
    "Eigenpair",
    "Evidence",
    "Family",
    "InputError",
    "InputWarning",
    "Inspection",
    "Kind",
    "Outcome",
    "Separatrix",
    "Spectrum",
    "Tensor",
    "Trace",
    "basins",
    "bifurcation",
    "eigenpairs",
    "formula_method",
    "inspect_pair",
    "load",
    "moment_tensor",
    "preset",
    "random_tensor",
    "save",
    "separatrices",
    "solve",
    "solve_many",
    "t_omega",
    "transformed",
    "with_eigenvectors",
]
