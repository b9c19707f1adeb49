"""The wavelet method's parameters."""

from dataclasses import dataclass

from inpaint_core.methods.contract import Extent
from inpaint_core.methods.parameters import choice, number, switch

# Alpha and gamma of the paper's sections 4.2.4 and 4.6. Beta is 1 - alpha.
_WEIGHTS = {"confidence": (0.7, 0.5), "structure": (0.2, 0.5)}
_WAVELETS = ("db1", "db2", "db3", "db4", "sym4", "coif1", "bior2.2", "bior4.4")
_DEPTHS_FOR_A_LEVEL = (80, 200)  # A hole gets one more level for each of these that it is as deep as.
_SMALL_HOLES_REACH = 64  # pixels, beyond twice the span


@dataclass(frozen=True)
class WaveletParameters:
    wavelet: str = choice("db1", "Wavelet", "Longer wavelets spread the hole over more coefficients.", _WAVELETS)
    levels: int | None = number(None, "Levels", "How many times the image is decomposed.", 1, 3)
    weights: str = choice(
        "confidence", "Weights", "The paper's two sets: 0.7, 0.3, 0.5 or 0.2, 0.8, 0.5.", tuple(_WEIGHTS)
    )
    alpha: float | None = number(None, "Alpha", "The weight of confidence. Auto: 1 - beta, or the set's.", 0.0, 1.0)
    beta: float | None = number(None, "Beta", "The weight of the data term. Auto: 1 - alpha.", 0.0, 1.0)
    gamma: float | None = number(None, "Gamma", "The weight of the energy. Auto: the set's.", 0.0, 1.0)
    omega: float = number(0.7, "Omega", "How far the confidence term is flattened towards 1.", 0.0, 1.0)
    search_factor: int = number(9, "Search factor", "K: a patch of side N is sought in K x N x N places.", 1, 1000)
    search_width: int | None = number(None, "Search width", "The search's n, in coefficients. Auto: by K.", 1, 500)
    search_height: int | None = number(None, "Search height", "The search's m, in coefficients. Auto: by K.", 1, 500)
    smallest_patch: int = number(3, "Smallest patch", "The least side tried, in coefficients.", 3, 15, odd=True)
    largest_patch: int = number(15, "Largest patch", "The greatest side tried, in coefficients.", 3, 15, odd=True)
    shared_source: bool = switch(False, "Shared source", "One source for all subbands of a level: less noise.")

    @property
    def priority_weights(self) -> tuple[float, float, float]:
        """Alpha, beta and gamma of equation 17."""
        alpha, gamma = _WEIGHTS[self.weights]
        if self.alpha is not None:
            alpha = self.alpha
        elif self.beta is not None:
            alpha = 1 - self.beta
        beta = 1 - alpha if self.beta is None else self.beta
        return alpha, beta, gamma if self.gamma is None else self.gamma

    @property
    def radii(self) -> range:
        smallest, largest = sorted((self.smallest_patch // 2, self.largest_patch // 2))
        return range(smallest, largest + 1)

    def search_area(self, radius: int) -> tuple[int, int]:
        """Its width and height, for a patch of this radius."""
        side = int((2 * radius + 1) * self.search_factor**0.5) | 1
        return self.search_width or side, self.search_height or side

    def depth(self, extent: Extent) -> int:
        return self.levels or 1 + sum(extent.depth >= depth for depth in _DEPTHS_FOR_A_LEVEL)

    def reach(self, extent: Extent) -> int:
        radius = self.radii[-1]
        needed = (2 * radius + 1 + max(self.search_area(radius)) // 2) << self.depth(extent)
        if self.search_width or self.search_height:
            return needed
        return min(needed, _SMALL_HOLES_REACH + 2 * int(extent.span))
