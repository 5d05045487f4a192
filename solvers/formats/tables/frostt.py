"""FROSTT's .tns: no header, and a row for every ordering of each index."""

from solvers.basics.errors import ChoiceNeeded
from solvers.formats.common.options import Options, Reading
from solvers.formats.tables.document import Document
from solvers.formats.tables.gathering import gather
from solvers.formats.tables.header import Header
from solvers.formats.tables.listing import from_sparse_rows
from solvers.tensors.symmetry import shape_text


def read(document: Document, header: Header, options: Options) -> Reading:
    """Only the extension tells these rows from a table's."""
    listing = gather(document, header)
    try:
        return from_sparse_rows(listing, options, "FROSTT")
    except ChoiceNeeded as choice:
        shape = (listing.indices.max(axis=0) + int(listing.indices.min() == 0)).tolist()
        if choice.option != "symmetrize" or options.dimension or len(set(shape)) == 1:
            raise
        problem = f"By its largest indices the array is {shape_text(shape)}, not cubical. {choice.problem}"
        raise ChoiceNeeded(problem, choice.option) from None
