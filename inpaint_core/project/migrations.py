"""Bringing a project of an earlier format version up to the present one."""

from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, convert, white_of
from inpaint_core.project.archive import ArchiveReader, typed
from inpaint_core.retouch.tone import Tone


def upgraded(manifest: dict[str, Any], archive: ArchiveReader) -> dict[str, Any]:
    if manifest["version"] < 2:
        archive.adapt = _like
        manifest = _from_version_1(manifest)
    return manifest


def _from_version_1(manifest: dict[str, Any]) -> dict[str, Any]:
    """Its repairs are fills, and it has no frame, tone or distrusted pixels."""

    def with_new_marks(entry: dict[str, Any]) -> dict[str, Any]:
        return entry | {"marks": entry["marks"] | {"distrust": None}}

    edits = [with_new_marks(each) | {"kind": "fill", "purpose": "fill"} for each in typed(manifest["repairs"], list)]
    return with_new_marks(manifest) | {"edits": edits, "frame": None, "tone": Tone().to_json()}


def _like(picture: Array, original: Array) -> Array:
    """Version 1 read some originals with other channels: a scanner's infrared, for one, was taken for alpha."""
    layers = convert(np.atleast_3d(picture), original.dtype)
    wanted = np.atleast_3d(original)
    if layers.shape[2] != wanted.shape[2]:
        colours = colour_channels(wanted)
        made = np.full((*layers.shape[:2], wanted.shape[2]), white_of(original.dtype), original.dtype)
        made[..., :colours] = layers[..., : min(colours, colour_channels(layers))]
        layers = made
    return layers if original.ndim == 3 else layers[..., 0]
