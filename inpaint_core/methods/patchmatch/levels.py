"""One level of the pyramid, made ready for search and vote."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.vector import with_slack
from inpaint_core.methods.contract import Crop
from inpaint_core.methods.patchmatch.lattice import Field, Lattice, Matches
from inpaint_core.methods.patchmatch.pyramid import Layer, grown
from inpaint_core.methods.patchmatch.search import SearchSpace

WIDELY_SEARCHED = 2
"""On this many of the coarsest levels a match may jump anywhere."""
_STRIDES = (2, 2, 2, 2, 3)  # of the lattice, from the coarsest level on
_KNOWN_WEIGHT, _RIM_WEIGHT, _DEEP_WEIGHT = np.uint8(8), np.uint8(3), np.uint8(1)  # of a pixel in a match
_TRUST_FALL = 1.1  # halvings for each pixel of depth
_MOST_HALVINGS = 60
_STRADDLING_TRUST = 0.15  # A patch across a guide is chosen for the edge, and says little of what lies beside it.
_LEAST_INHERITED_TRUST = 0.1
_LOST_TRUST = 1e-3
_MOST_BIAS = 16.0
_DISCOUNTED_RANKS = (1, 2, 3)
_DISCOUNTS = (1 + np.arange(256, dtype=np.float32) / 10) ** np.float32(-0.4)


class Level:
    """`settled` lists pixels of the hole that the layer's features hold already, and that no vote may change."""

    def __init__(self, crop: Crop, layer: Layer, rank: int, settled: Array, repeats: Array) -> None:
        self.layer = layer
        self.rank = rank
        self.slender = crop.extent.is_slender
        hole = layer.masks.hole
        radius = layer.radius
        bounds = Box.of(hole)
        tight = Box.around(hole)
        stride = max(1, min(_STRIDES[min(rank, len(_STRIDES) - 1)], radius))
        self.lattice = lattice = Lattice.over(tight, bounds, radius, stride)
        self.voters = lattice.covering(radius, radius, bounds)
        self.open = hole.copy()
        self.open.ravel()[settled] = False
        self.places = np.flatnonzero(self.open)

        box = tight.grown(2 * radius + 1).intersection(bounds)
        near = hole[box.slices]
        drawn = hole[box.slices] & ~self.open[box.slices]
        nodes = np.flatnonzero(lattice.sampled(grown(near, radius), box))
        depths = cv2.distanceTransform(near.view(np.uint8), cv2.DIST_L2, 3)
        straddling = lattice.sampled(grown(drawn, 1), box)
        node_depths = lattice.sampled(depths, box)
        self._depths = np.where(straddling, -1, node_depths)
        self.trust = np.exp2(-np.minimum(_TRUST_FALL * node_depths[nodes], _MOST_HALVINGS))
        """For each target, how much its vote counts: less, the deeper it lies."""
        self.trust[straddling[nodes]] *= _STRADDLING_TRUST

        weights = np.where(self.open[box.slices], np.where(depths < 1.5, _RIM_WEIGHT, _DEEP_WEIGHT), _KNOWN_WEIGHT)
        certainty, certainty_buffer = with_slack(layer.features.shape)
        certainty[box.slices] = cv2.merge([weights] * 4)
        masses = cv2.boxFilter(weights, cv2.CV_32F, (2 * radius + 1,) * 2, normalize=False)
        self.space = SearchSpace(
            width=bounds.width,
            radius=radius,
            columns=len(lattice.columns),
            valid=layer.valid.ravel(),
            sources=np.flatnonzero(layer.valid) if rank < WIDELY_SEARCHED else np.array([layer.valid.argmax()]),
            nodes=nodes,
            centres=(lattice.rows[:, None] * bounds.width + lattice.columns).ravel()[nodes],
            masses=lattice.sampled(masses, box)[nodes],
            certainty=certainty_buffer,
            span=max(crop.extent.span, 16.0) / layer.masks.scale,
            # A painted source is copied as it is.
            most_bias=0.0 if crop.steered else _MOST_BIAS,
            discounts=_DISCOUNTS if rank in _DISCOUNTED_RANKS else np.ones_like(_DISCOUNTS),
            repeats=repeats,
            rank=rank,
        )

    def new_field(self, alone: bool = False) -> Field:
        """A field that is `alone` on its level works on the layer's own pixels."""
        pixels = self.layer.pixels if alone else self.layer.pixels.copy()
        size = self.lattice.size
        return Field(pixels, np.zeros(size, np.int32), np.zeros(size, np.float32), np.zeros((size, 4), np.float32))

    def picture(self, field: Field) -> Array:
        features = self.layer.features
        return field.pixels[: features.size].reshape(features.shape)

    def inherited(self, coarse: "Level", solved: Field) -> Field:
        """A start from the matches of the level below."""
        space = self.space
        field = self.new_field(alone=True)
        rows, columns = self.lattice
        parents = coarse.lattice.nearest(rows / 2 - 0.25, columns / 2 - 0.25).ravel()[space.nodes]
        # The coarse sources and offsets, in this level's pixels.
        homes, moves = np.zeros((2, coarse.lattice.size), np.int64)
        y, x = np.divmod(coarse.space.centres, coarse.space.width)
        v, u = np.divmod(coarse.space.centres + solved.offsets[coarse.space.nodes], coarse.space.width)
        homes[coarse.space.nodes] = 2 * (v * space.width + u)
        moves[coarse.space.nodes] = 2 * ((v - y) * space.width + u - x)
        places = (space.centres + moves[parents]).clip(0, len(space.valid) - 1)
        lost = np.flatnonzero(~space.valid[places])
        fallback = homes[parents[lost]]
        places[lost] = np.where(space.valid[fallback], fallback, space.sources[0])
        field.offsets[space.nodes] = places - space.centres
        ballots = solved.ballots.take(parents, 0)
        ballots[:, 3] = np.maximum(self.trust, _LEAST_INHERITED_TRUST) / np.sqrt(solved.costs[parents] + 1)
        ballots[lost, 3] *= _LOST_TRUST
        field.ballots[space.nodes] = ballots
        return field

    def matches(self, field: Field, unmix: Array) -> Matches:
        biases = cv2.transform(field.ballots[None], np.pad(unmix, [(0, 0), (0, 1)])).reshape(self.lattice.size, -1)
        return Matches(self.lattice, self.layer.radius, field.offsets, field.costs, biases, self._depths)
