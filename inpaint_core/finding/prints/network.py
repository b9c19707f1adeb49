"""What the network that `training.prints` trains sees on a sheet: where there is print, and where a print ends."""

from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.models.running import BUNDLED, Network

_STRIDE = 32  # The network takes sides that are multiples of this.
_AREAS = (72_000, 72_000, 110_000, 110_000)  # pixels, of each view
_MIRRORS = (np.s_[:, :], np.s_[::-1, ::-1], np.s_[::-1, :], np.s_[:, ::-1])
_MARGIN = 0.12  # round the prints, of their extent
_CLOSE_SHARE = 0.75  # of the sheet
_CLOSE_WEIGHT = 0.6
_FAINT = 3  # levels


class Maps(NamedTuple):
    """Probabilities."""

    paper: Array
    """H x W, that a pixel is on a print."""
    edge: Array
    """H x W, that a print ends within two pixels."""
    is_scan: float
    """That the picture shows prints, and is not just one."""


def look(sheet: Array, size: tuple[int, int]) -> Maps:
    """Maps of this width and height for an 8-bit RGB sheet. Prints that take up little of it get a closer look."""
    maps = _mean_of_views(sheet, size)
    solid = cv2.erode((maps.paper > 0.5).view(np.uint8), np.ones((5, 5), np.uint8))
    box = Box(*cv2.boundingRect(solid))
    box = box.grown(round(_MARGIN * max(box.width, box.height))).intersection(Box.of(solid))
    if 0 < box.area < _CLOSE_SHARE * solid.size:
        scale = np.tile(np.divide(sheet.shape[1::-1], size), 2)
        part = sheet[Box(*np.rint(scale * (box.x, box.y, box.width, box.height)).astype(int).tolist()).slices]
        close = _mean_of_views(part, (box.width, box.height))
        # From close by, one print and the lid round it may pass for a photo with a border. Then this counts for little.
        for wide, near in ((maps.paper, close.paper), (maps.edge, close.edge)):
            wide[box.slices] += _CLOSE_WEIGHT * close.is_scan * (near - wide[box.slices])
    return maps


def _mean_of_views(sheet: Array, size: tuple[int, int]) -> Maps:
    """Views of other sizes and ways up seldom err alike."""
    maps, odds = [], []
    for area, mirror in zip(_AREAS, _MIRRORS, strict=True):
        steps = np.rint(np.multiply(size, np.sqrt(area / np.prod(size))) / _STRIDE).clip(1).astype(int)
        view = cv2.resize(sheet, (_STRIDE * steps).tolist(), interpolation=cv2.INTER_AREA)[mirror].copy()
        logits, is_scan = _network().run({"features": features_of(view).transpose(2, 0, 1)[None]})
        maps.append(cv2.resize(_sigmoid(logits[0].transpose(1, 2, 0)[mirror]), size))
        odds.append(is_scan.item())
    paper, edge = cv2.split(np.mean(maps, axis=0))
    return Maps(paper, edge, float(_sigmoid(np.array(odds)).mean()))


def features_of(view: Array) -> Array:
    """H x W x 4 from 8-bit RGB. The last channel shows the faint shadow of a white border on a white lid."""
    grey = cv2.cvtColor(view.astype(np.float32), cv2.COLOR_RGB2GRAY)
    detail = grey - cv2.blur(grey, (5, 5))
    features = cv2.LUT(cv2.cvtColor(view, cv2.COLOR_RGB2RGBA), np.arange(256, dtype=np.float32) / 64 - 2)
    features[..., 3] = 2 * detail / (np.abs(detail) + _FAINT)
    return features


def _sigmoid(logits: Array) -> Array:
    return np.asarray(0.5 + 0.5 * np.tanh(logits / 2))


@cache
def _network() -> Network:
    return Network(BUNDLED / "prints.onnx")
