"""The wavelet method's parameters."""

from dataclasses import dataclass

from inpaint_core.methods.contract import Extent
from inpaint_core.methods.parameters import choice, number, switch

# Alpha, beta and gamma of the paper's sections 4.2.4 and 4.6.
WEIGHTS = {"confidence": (0.7, 0.3, 0.5), "structure": (0.2, 0.8, 0.5)}
_WAVELETS = ("db1", "db2", "db3", "db4", "sym4", "coif1", "bior2.2", "bior4.4")


@dataclass(frozen=True)
class WaveletParameters:
    wavelet: str = choice("db1", "Wavelet", "Longer wavelets spread the hole over more coefficients.", _WAVELETS)
    levels: int | None = number(None, "Levels", "How many times the image is decomposed.", 1, 3)
    weights: str = choice(
        "confidence", "Weights", "The paper's two sets: 0.7, 0.3, 0.5 or 0.2, 0.8, 0.5.", tuple(WEIGHTS)
    )
    omega: float = number(0.7, "Omega", "How far the confidence term is flattened towards 1.", 0.0, 1.0)
    search_factor: int = number(9, "Search factor", "K: a patch of side N is sought in K x N x N places.", 1, 1000)
    smallest_patch: int = number(3, "Smallest patch", "The least side tried, in coefficients.", 3, 15, odd=True)
    largest_patch: int = number(15, "Largest patch", "The greatest side tried, in coefficients.", 3, 15, odd=True)
    shared_source: bool = switch(False, "Shared source", "One source for all subbands of a level: less noise.")

    def depth(self, extent: Extent) -> int:
        return self.levels or (1 if extent.depth < 80 else 2 if extent.depth < 200 else 3)

    def reach(self, extent: Extent) -> int:
        side = max(self.smallest_patch, self.largest_patch)
        return min(int(side * (1 + self.search_factor**0.5 / 2)) << self.depth(extent), 64 + 2 * int(extent.span))
