"""Which eigenpair each start leads to. Labels count a spectrum's pairs, then its families.

The public `solvers.basins` is in `sharing`, and builds on the labelling that is gathered here.
"""

from solvers.analysis.basins.catalogue import FAILED
from solvers.analysis.basins.cycles import Cycle, find_cycles
from solvers.analysis.basins.labelling import Labelled, label_starts, nearest_after, sign_blind, trace_label
from solvers.analysis.basins.statistics import Summary, basin_entropy, summarize

__all__ = [
    "FAILED",
    "Cycle",
    "Labelled",
    "Summary",
    "basin_entropy",
    "find_cycles",
    "label_starts",
    "nearest_after",
    "sign_blind",
    "summarize",
    "trace_label",
]
