"""Writing the `.lacuna` project: a zip of ordinary images and JSON. docs/files.md describes it."""

import json
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

from inpaint_core.files.atomic import PathLike, replacing
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import encode_photo
from inpaint_core.project.archive import ArchiveWriter
from inpaint_core.project.project import Project

SUFFIX = ".lacuna"
FORMAT_NAME = "lacuna-project"
FORMAT_VERSION = 3
SIDECAR = "original.xmp"
MANIFEST = "project.json"


def names_project(path: PathLike) -> bool:
    return Path(path).suffix.lower() == SUFFIX


def original_bytes(photo: Photo) -> bytes:
    """The file that the photo came from, or a lossless one for a photo that came from none."""
    return photo.origin.data or encode_photo(photo, "original.tif")


def save_project(project: Project, path: PathLike) -> None:
    suffix = Path(project.name).suffix.lower() if project.photo.origin.data else ".tif"
    original = "original" + (suffix if suffix[1:].isalnum() and suffix.isascii() else "")
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr(original, original_bytes(project.photo))
        if sidecar := project.photo.origin.sidecar:
            archive.writestr(SIDECAR, sidecar)
        write_work(project, archive, original)


def write_work(project: Project, archive: zipfile.ZipFile, original: str | None = None) -> None:
    """All but the original, whose member `original` names, and what belongs to a folder."""
    writer = ArchiveWriter(archive, project.photo.pixels)
    manifest: dict[str, Any] = {
        "format": FORMAT_NAME,
        "version": FORMAT_VERSION,
        "original": {"file": original, "name": project.name, "size": project.bounds[2:]},
        "marks": writer.marks(project.marks, "marks"),
        "editing": project.editing,
        "edits": [
            {name: getattr(edit, name) for name in ("kind", "visible", "name", "step", "pieces")}
            | edit.write(writer, f"edits/{number}")
            for number, edit in enumerate(project.edits, 1)
        ],
        "frame": asdict(project.frame) if project.frame else None,
        "adjustments": [{"kind": each.kind, "settings": each.to_json()} for each in project.adjustments],
        "steps": sorted(project.steps),
        "doubts": [
            {"kind": doubt.kind, "area": writer.area(doubt.area, f"doubts/{number}")}
            for number, doubt in enumerate(project.doubts, 1)
        ],
        "suspected": writer.area(project.suspected, "suspected"),
        "waiting_prints": project.waiting_prints,
        "caption": project.caption.to_json(),
    }
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
