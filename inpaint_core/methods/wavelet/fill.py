"""Filling the subbands, one patch of coefficients at a time."""

from collections.abc import Iterator
from functools import partial

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.base.threads import in_background
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.sources import byte_scale, nearest_sources
from inpaint_core.methods.common.patches.workspace import Workspace, patch_at
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Update, Updates
from inpaint_core.methods.wavelet import show
from inpaint_core.methods.wavelet.settings import WaveletParameters
from inpaint_core.methods.wavelet.transform import DETAILS, SUBBANDS, Level, Transform

_PATCHES_SHARE = 0.999  # of the progress; the rest is the last inverse transform
_PATCHES_BETWEEN_CANCELS = 32


def fill_subbands(crop: Crop, settings: WaveletParameters) -> Updates:
    # A subband with nothing to copy from keeps this smooth fill's coefficients.
    fill_smoothly(crop.image, crop.hole)
    yield Update("level", 0.0, level=1) if crop.watched else None
    decompose = partial(Transform, crop, settings.wavelet, settings.depth(crop.extent))
    transform = (yield from in_background(decompose)) if crop.watched else decompose()
    total = sum(np.count_nonzero(level.unknown) * len(level.bands) for level in transform.levels)
    done = 0.0
    for rank, level in enumerate(transform.levels, 1):
        names = [name for name in SUBBANDS if name in level.bands]
        for together in [names] if settings.shared_source else [[name] for name in names]:
            share = _PATCHES_SHARE * int(np.count_nonzero(level.unknown)) * len(together) / total
            if level.source.any():
                group = Group(level, together, settings)
                yield from _fill_watched(crop, transform, group, rank, done, share) if crop.watched else _fill(group)
            done += share
    transform.show(Box.around(crop.hole))
    yield Update("level", 1.0, level=len(transform.levels), picture=crop.image)


class Group:
    """Subbands of one level that are filled from one source at each step. As a rule it holds only one."""

    def __init__(self, level: Level, names: list[str], settings: WaveletParameters) -> None:
        self.level = level
        self.names = names
        bands = [level.bands[name] / np.float32(level.scale) for name in names]
        self._channels = bands[0].shape[2]
        colours = colour_channels(bands[0])
        cued = names != ["LL"]
        scales = [_byte_scale(band, name, len(names) > 1) for band, name in zip(bands, names, strict=True)]
        scales = [scale for scale in scales for _ in range(self._channels)]
        alpha, beta, gamma = settings.priority_weights
        # The regularised confidence (16) is (1 - omega) C + omega, and the constant cannot change the order.
        rule = Rule(0.0, alpha * (1 - settings.omega), beta, gamma, colours, cued)
        values = np.dstack(bands + (_cues(level, colours) if cued else [])).astype(np.float32, order="C")
        radii = settings.radii
        self.workspace = Workspace(values, level.unknown, level.source, radii[-1], rule, scales, front_radius=radii[0])
        fitting = range(min(radii[0], self.workspace.radius), self.workspace.radius + 1)
        self._sizes = np.array([(radius, *settings.search_area(radius)) for radius in fitting], np.int64)

    def patches(self) -> Iterator[tuple[Box, Box]]:
        """Fill the workspace, and yield each target with its source."""
        workspace = self.workspace
        # Deep in a wide hole the paper's search area holds no source, so it is centred on the nearest one.
        nearest = np.stack([nearest_sources(workspace.clearance, radius) for radius in self._sizes[:, 0]])
        while target := workspace.front.best():
            source, radius = workspace.search_sizes(target, self._sizes, nearest)
            yield workspace.paste(target, workspace.patch(source, radius)), patch_at(source, radius)

    def store(self, box: Box) -> None:
        """Copy a box of the workspace back to the level."""
        slices = box.intersection(self.workspace.bounds).slices
        for index, name in enumerate(self.names):
            channels = slice(index * self._channels, (index + 1) * self._channels)
            self.level.bands[name][slices] = self.workspace.values[(*slices, channels)] * self.level.scale


def _fill(group: Group) -> Updates:
    for count, _ in enumerate(group.patches()):
        if count % _PATCHES_BETWEEN_CANCELS == 0:
            yield None
    group.store(group.workspace.bounds)


def _fill_watched(crop: Crop, transform: Transform, group: Group, rank: int, done: float, share: float) -> Updates:
    level = group.level
    note = "Subband " + ", ".join(group.names)
    explain = partial(show.subbands, crop, transform, level, group.names, group.workspace.unknown)
    picture = show.band_picture(level, group.names[0], Box.of(level.unknown))
    yield Update("level", done, level=rank, note=note, picture=picture, explain=explain)
    for target, source in group.patches():
        group.store(target)
        target = transform.in_crop(target, level)
        source = transform.in_crop(source, level)
        transform.show(target)
        fraction = done + share * group.workspace.fraction
        stage = (done + share) / _PATCHES_SHARE
        yield Update("patch", fraction, target, rank, note, source=source, stage=stage, explain=explain)


def _cues(level: Level, colours: int) -> list[Array]:
    """The gradient from the HL and LH coefficients (equation 13), and the energy (11) scaled to 0..1."""
    largest = level.scale / 2  # that a detail coefficient can be
    gx, gy = (level.bands[name][..., :colours].mean(axis=2) / largest for name in ("HL", "LH"))
    energy = np.square([level.bands[name][..., :colours] for name in DETAILS]).sum(axis=(0, 3))
    strongest = cv2.blur(np.where(level.unknown, 0, energy), (3, 3)).max()
    return [gx, gy, energy / max(strongest, 1e-12)]


def _byte_scale(band: Array, name: str, shared: bool) -> tuple[float, float]:
    if name == "LL":
        return byte_scale(band)
    return (255.0 if shared else 127 / max(float(np.abs(band).max()), 1e-6)), 128.0
