"""DINOv2's tokens as a graph, in which like patches are strongly joined."""

import numpy as np

from inpaint_core.base.arrays import Array, Mask

Token = tuple[int, int]
"""Row and column."""

_TEMPERATURE = 0.09  # An affinity falls by e for each this much of cosine.
_BALANCE = 0.3
_RIM_LEAK = 0.03  # The chance, at each step, that a walk is lost.
_INNER_LEAK = 0.003
_RIDGE = 1.0

# What counts towards objectness, beside the logarithm of conductance.
_SIDE_PENALTY = 16.0
_BOTTOM_PENALTY = 4.0  # Less, since people are often cut off there.
_CONTRAST_WEIGHT = 1.4
_SIZE_WEIGHT = 0.5
_RAGGEDNESS_PENALTY = 0.6


class TokenGraph:
    """Its masks and scores are rows x columns, with one value a token."""

    def __init__(self, tokens: Array) -> None:
        self.shape: tuple[int, int] = tokens.shape[:2]
        self.vectors = tokens.reshape(-1, tokens.shape[2])
        self.rim = np.pad(np.zeros(np.subtract(self.shape, 2), bool), 1, constant_values=True)
        self._steps_down = 1 - (tokens[1:] * tokens[:-1]).sum(axis=2)
        self._steps_across = 1 - (tokens[:, 1:] * tokens[:, :-1]).sum(axis=2)
        self._links = self.affinity(_TEMPERATURE)
        np.fill_diagonal(self._links, 0)
        # Otherwise a wide plain sky, whose tokens are all alike, outweighs everything.
        balance = self._links.sum(axis=1) ** -_BALANCE
        self._links *= balance * balance[:, None]
        self._degree = self._links.sum(axis=1)
        leak = np.float32(_INNER_LEAK) + np.float32(_RIM_LEAK) * self.rim.ravel()
        self._visits = np.linalg.inv(np.diag(self._degree * (1 + leak)) - self._links)
        self._inputs = np.pad(self.vectors, ((0, 0), (0, 1)), constant_values=1)
        ridge = _RIDGE * np.eye(self._inputs.shape[1], dtype=np.float32)
        self._ridge_inverse = np.linalg.inv(self._inputs.T @ self._inputs + ridge)

    def affinity(self, temperature: float) -> Array:
        """Between every two tokens, in raster order."""
        return np.asarray(np.exp((self.vectors @ self.vectors.T - 1) / np.float32(temperature)))

    def cosines_to(self, token: Token) -> Array:
        return np.reshape(self.vectors @ self.vectors[np.ravel_multi_index(token, self.shape)], self.shape)

    def walk_from(self, token: Token) -> Array:
        """How often a random walk from a token visits each, before it is lost, most likely over the picture's rim."""
        return np.reshape(self._visits[np.ravel_multi_index(token, self.shape)], self.shape)

    def fitted(self, guess: Mask) -> Array:
        """A linear function of the tokens that is near 1 on a guess and near 0 elsewhere. It mends small mistakes."""
        weights = self._ridge_inverse @ (guess.ravel() @ self._inputs)
        return np.reshape(self._inputs @ weights, self.shape)

    def objectness(self, masks: Mask) -> Array:
        """For each of a stack of masks, none empty, how like one whole object it is."""
        down = masks[:, 1:] != masks[:, :-1]
        across = masks[:, :, 1:] != masks[:, :, :-1]
        inner = counts(down) + counts(across)
        steps = counts(down * self._steps_down) + counts(across * self._steps_across)
        on_sides = counts(masks[:, :1]) + counts(masks[:, :, [0, -1]])
        on_bottom = counts(masks[:, -1:])
        outline = inner + on_sides + on_bottom
        size = counts(masks)
        return np.asarray(
            -np.log(self._conductance(masks))
            - (_SIDE_PENALTY * on_sides + _BOTTOM_PENALTY * on_bottom) / outline
            + _CONTRAST_WEIGHT * np.log(steps.clip(min=1e-3) / inner.clip(min=1))
            + _SIZE_WEIGHT * np.log(size)
            - _RAGGEDNESS_PENALTY * np.log(outline / np.sqrt(size))
        )

    def _conductance(self, masks: Mask) -> Array:
        """How readily a walk crosses each mask's outline. The small terms keep it above zero and finite."""
        members = masks.reshape(len(masks), -1).astype(np.float32)
        volume = members @ self._degree
        cut = ((members @ self._links) * (1 - members)).sum(axis=1)
        return np.asarray((cut / volume + 1e-4) / (1.001 - volume / self._degree.sum()))


def counts(masks: Array) -> Array:
    """The sum over each of a stack."""
    return np.asarray(masks.sum(axis=(1, 2)))
