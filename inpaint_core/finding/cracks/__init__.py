"""Finding cracks, creases, tears, long scratches and flaked emulsion: all of a print's, or one that is pointed at."""

from inpaint_core.finding.cracks.brush import crack_between, crack_under
from inpaint_core.finding.cracks.finder import crack_pieces, find_cracks

__all__ = ["crack_between", "crack_pieces", "crack_under", "find_cracks"]
