"""Bringing a project of an earlier format version up to the present one."""

from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, convert, white_of
from inpaint_core.project.archive import ArchiveReader, typed


def upgraded(manifest: dict[str, Any], archive: ArchiveReader) -> dict[str, Any]:
    if manifest["version"] < 2:
        archive.adapt = _like
        manifest = _from_version_1(manifest)
    if manifest["version"] < 3:
        manifest = _from_version_2(manifest)
    return manifest


def _from_version_1(manifest: dict[str, Any]) -> dict[str, Any]:
    """Its repairs are fills, and it has no frame, tone or distrusted pixels."""

    def with_new_marks(entry: dict[str, Any]) -> dict[str, Any]:
        return entry | {"marks": entry["marks"] | {"distrust": None}}

    edits = [with_new_marks(each) | {"kind": "fill", "purpose": "fill"} for each in typed(manifest["repairs"], list)]
    return with_new_marks(manifest) | {"edits": edits, "frame": None, "tone": {}}


def _from_version_2(manifest: dict[str, Any]) -> dict[str, Any]:
    """Tone is its only adjustment, and the steps that it has had show only in its fills' purposes."""

    def with_new_marks(entry: dict[str, Any]) -> dict[str, Any]:
        return entry | {"marks": entry["marks"] | {"neighbours": None}} if "marks" in entry else entry

    edits = typed(manifest["edits"], list)
    steps = {step for edit in edits for step in edit.get("purpose", "").split("+")} & {"cracks", "dust"}
    if manifest["tone"].get("fade"):
        steps.add("tone")

    def step_of(edit: dict[str, Any]) -> str:
        first: str = edit.get("purpose", "").partition("+")[0]
        return first if first in steps else ""

    return with_new_marks(manifest) | {
        "edits": [with_new_marks(edit) | {"name": "", "step": step_of(edit), "pieces": 0} for edit in edits],
        "adjustments": [{"kind": "tone", "settings": manifest["tone"]}],
        "steps": sorted(steps),
        "doubts": [],
        "suspected": None,
        "waiting_prints": [],
        "caption": None,
    }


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
