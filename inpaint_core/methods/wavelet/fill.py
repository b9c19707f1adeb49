"""Filling the subbands, one patch of coefficients at a time."""

from collections.abc import Iterator
from functools import partial

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.base.threads import in_background
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.search import NO_MATCH
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.patches.workspace import Point, Workspace, patch_at
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Update, Updates
from inpaint_core.methods.wavelet.settings import WEIGHTS, WaveletParameters
from inpaint_core.methods.wavelet.transform import Level, Transform


def fill_subbands(crop: Crop, settings: WaveletParameters) -> Updates:
    # A subband with nothing to copy from keeps this smooth fill's coefficients.
    fill_smoothly(crop.image, crop.hole)
    yield Update("level", 0.0, level=1) if crop.watched else None
    decompose = partial(Transform, crop, settings.wavelet, settings.depth(crop.extent))
    transform = (yield from in_background(decompose)) if crop.watched else decompose()
    total = sum(np.count_nonzero(level.unknown) * len(level.bands) for level in transform.levels)
    done = 0
    for number, level in enumerate(transform.levels, 1):
        names = sorted(level.bands, key=("LL", "LH", "HL", "HH").index)
        for group in [names] if settings.shared_source else [[name] for name in names]:
            note = "Subband " + ", ".join(group)
            picture = _picture(level, group[0]) if crop.watched else None
            yield Update("level", done / total, level=number, note=note, picture=picture)
            work = int(np.count_nonzero(level.unknown)) * len(group)
            for fraction, target, source in _fill_group(level, group, settings, colour_channels(crop.image)):
                if not crop.watched:
                    continue
                target, source = transform.in_crop(target, level), transform.in_crop(source, level)
                transform.show(target)
                yield Update("patch", 0.999 * (done + fraction * work) / total, target, number, note, source=source)
            done += work
    transform.show(Box.around(crop.hole))
    yield Update("level", 1.0, level=len(transform.levels), picture=crop.image)


def _picture(level: Level, name: str) -> Array:
    band = level.bands[name] / level.scale
    picture: Array = band if name == "LL" else 0.5 + 4 * band
    if name != "LL" and band.shape[2] in (2, 4):
        picture[..., -1] = 1
    return picture


def _cues(level: Level, colours: int) -> list[Array]:
    """The gradient from the HL and LH coefficients (equation 13), and the energy (11) scaled to 0..1."""
    gx, gy = (level.bands[name][..., :colours].mean(axis=2) / level.scale for name in ("HL", "LH"))
    energy = np.square([level.bands[name][..., :colours] for name in ("LH", "HL", "HH")]).sum(axis=(0, 3))
    strongest = cv2.blur(np.where(level.unknown, 0, energy), (3, 3)).max()
    return [gx, gy, energy / max(strongest, 1e-12)]


def _fill_group(
    level: Level, names: list[str], settings: WaveletParameters, colours: int
) -> Iterator[tuple[float, Box, Box]]:
    """Fill subbands from one source each step. Yields the fraction done, the target and the source."""
    if not level.source.any():
        return
    bands = [level.bands[name] / np.float32(level.scale) for name in names]
    channels, cued = bands[0].shape[2], names != ["LL"]
    scales = [_scale(band, name, len(names) > 1) for band, name in zip(bands, names, strict=True)]
    alpha, beta, gamma = WEIGHTS[settings.weights]
    # The regularised confidence (16) is (1 - omega) C + omega, and the constant cannot change the order.
    rule = Rule(0.0, alpha * (1 - settings.omega), beta, gamma if cued else 0.0, colours, cued)
    values = np.dstack(bands + (_cues(level, colours) if cued else [])).astype(np.float32, order="C")
    smallest, largest = sorted((settings.smallest_patch // 2, settings.largest_patch // 2))
    workspace = Workspace(
        values, level.unknown, level.source, largest, rule, [s for s in scales for _ in range(channels)]
    )
    radii = range(workspace.radius, min(smallest, workspace.radius) - 1, -1)
    nearest = _NearestSource(workspace)
    while target := workspace.front.best():
        source, radius = best_sized_match(workspace, target, nearest.to(target), radii, settings.search_factor)
        square = workspace.paste(target, workspace.patch(source, radius))
        box = square.intersection(workspace.bounds)
        for index, name in enumerate(names):
            level.bands[name][box.slices] = values[box.slices][..., index * channels :][..., :channels] * level.scale
        yield workspace.fraction, square, patch_at(source, radius)


def _scale(band: Array, name: str, shared: bool) -> tuple[float, float]:
    if name == "LL":
        return byte_scale(band)
    return (255.0 if shared else 127 / max(float(np.abs(band).max()), 1e-6)), 128.0


class _NearestSource:
    """Deep in a wide hole the paper's search area holds no source, so it is centred on the nearest one."""

    def __init__(self, workspace: Workspace) -> None:
        barred = workspace.clearance <= workspace.radius
        self._labels = cv2.distanceTransformWithLabels(barred.view(np.uint8), cv2.DIST_L2, 3, labelType=1)[1]
        self._places = np.flatnonzero(~barred)

    def to(self, target: Point) -> Point:
        y, x = divmod(int(self._places[self._labels[target[1], target[0]] - 1]), self._labels.shape[1])
        return x, y


def best_sized_match(
    workspace: Workspace, target: Point, around: Point, radii: range, factor: int
) -> tuple[Point, int]:
    """The source and radius with the least error for each known coefficient (21); of equals, the calmest (22)."""
    windows = [(radius, *patch_at(around, int((2 * radius + 1) * factor**0.5) // 2)[:3]) for radius in radii]
    found = zip(workspace.scan_sizes(target, windows).tolist(), radii, strict=True)
    tried = [(cost / max(known, 1), (x, y), radius) for (cost, x, y, known), radius in found if cost < NO_MATCH]
    least = min(error for error, _, _ in tried)
    best = [(source, radius) for error, source, radius in tried if error == least]
    return best[0] if len(best) == 1 else min(best, key=lambda match: workspace.patch(*match)[..., 0].var().round(12))
