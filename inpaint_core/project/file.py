"""The `.lacuna` project: a zip of ordinary images and JSON. docs/files.md describes it."""

import json
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.files.atomic import PathLike, replacing
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import encode_photo
from inpaint_core.project.repair import LAYERS, Attempt, Marks, Repair, paste

SUFFIX = ".lacuna"
FORMAT_NAME, FORMAT_VERSION = "lacuna-project", 1
MANIFEST = "project.json"

# Areas and attempts never change, so an autosave encodes only the new ones.
_encoded: WeakKeyDictionary[Area | Attempt, bytes] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Project:
    photo: Photo
    """Untouched."""
    name: str
    marks: Marks = field(default_factory=Marks)
    repairs: tuple[Repair, ...] = ()
    editing: int | None = None
    """The repair that filling the marks will replace."""


def original_bytes(photo: Photo) -> bytes:
    """The file that the photo came from, or a lossless one for a photo that came from none."""
    return photo.origin.data or encode_photo(photo, "original.tif")


def save_project(project: Project, path: PathLike, *, with_original: bool = True) -> None:
    """Without the original, the file is small and the reader must be given those bytes."""
    suffix = Path(project.name).suffix.lower() if project.photo.origin.data else ".tif"
    original = "original" + (suffix if suffix[1:].isalnum() and suffix.isascii() else "")
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        if with_original:
            archive.writestr(original, original_bytes(project.photo))
        height, width = project.photo.pixels.shape[:2]
        manifest = {
            "format": FORMAT_NAME,
            "version": FORMAT_VERSION,
            "original": {"file": original, "name": project.name, "size": [width, height]},
            "marks": _write_marks(archive, project.marks, "marks"),
            "editing": project.editing,
            "repairs": [_write_repair(archive, each, f"repairs/{n}") for n, each in enumerate(project.repairs, 1)],
        }
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))


def _write_marks(archive: zipfile.ZipFile, marks: Marks, folder: str) -> dict[str, Any]:
    entry: dict[str, Any] = {"guides": marks.guides}
    for layer in LAYERS:
        area: Area = getattr(marks, layer)
        entry[layer] = {"file": f"{folder}/{layer}.png", "box": area.box} if area else None
        if area:
            if area not in _encoded:
                _encoded[area] = encode_photo(Photo(area.mask().view(np.uint8) * np.uint8(255)), "area.png")
            archive.writestr(entry[layer]["file"], _encoded[area])
    return entry


def _write_repair(archive: zipfile.ZipFile, repair: Repair, folder: str) -> dict[str, Any]:
    tries = []
    for number, attempt in enumerate(repair.attempts, 1):
        name = f"{folder}/try-{number}.{'tif' if attempt.values.dtype.kind == 'f' else 'png'}"
        if attempt not in _encoded:
            _encoded[attempt] = encode_photo(Photo(_picture(repair.marks.mask, attempt.values)), name)
        archive.writestr(name, _encoded[attempt])
        recipe = attempt.recipe
        made = {"method": recipe.method, "parameters": dict(recipe.parameters), "seed": recipe.seed}
        tries.append({"file": name, **made, "chosen": attempt.chosen})
    marks = _write_marks(archive, repair.marks, folder)
    return {"marks": marks, "tries": tries, "current": repair.current, "visible": repair.visible}


def _picture(area: Area, values: Array) -> Array:
    box = area.box
    picture = np.zeros((box.height, box.width, *values.shape[1:]), values.dtype)
    paste(area, values, picture, box.x, box.y)
    return picture
