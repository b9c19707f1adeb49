import contextlib
import hashlib
import io
import json
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import tifffile
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, Photo, load_photo, save_photo
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.saving import encode_photo
from inpaint_core.project.digests import work_digest
from inpaint_core.project.edits import KINDS
from inpaint_core.project.edits.clone import CloneEdit
from inpaint_core.project.edits.edit import Patch
from inpaint_core.project.edits.fill import Attempt, FillEdit
from inpaint_core.project.edits.ghost import GhostEdit
from inpaint_core.project.edits.stain import StainEdit
from inpaint_core.project.file import save_project
from inpaint_core.project.marks import Marks
from inpaint_core.project.project import Project
from inpaint_core.project.reader import load_project
from inpaint_core.project.recipe import Recipe
from inpaint_core.project.render import composed, rendered
from inpaint_core.restore.splitting import split_prints
from inpaint_core.retouch.clone import CloneRecipe
from inpaint_core.retouch.frame import Frame, corners_of
from inpaint_core.retouch.tone import Tone, automatic_tone
from tests.scenes import box_mask, mutations, noise, photo

VERSION_1, VERSION_2, VERSION_3 = (Path(__file__).parents[1] / f"version-{number}.lacuna" for number in (1, 2, 3))


def make_project(folder, shape=(24, 32, 3), dtype=np.uint8):
    def area(*box):
        return Area.of(box_mask(shape, *box))

    def attempt(count, seed):
        values = noise((count, *shape[2:]), dtype, seed)
        return Attempt(Recipe("exemplar", {"patch_size": 5, "search": "near"}, seed), values, ("exemplar",))

    save_photo(Photo(noise(shape, dtype)), folder / "gran.tif")
    steered = Marks(
        area(2, 2, 6, 5), area(20, 0, 9, 9), area(22, 2, 2, 2), (((0.0, 1.5), (20.0, 9.0)),), area(9, 0, 2, 9)
    )
    edits = (
        FillEdit(steered, (attempt(30, 1), attempt(30, 2)), current=1),
        FillEdit(Marks(area(5, 5, 4, 4)), (attempt(16, 3),), visible=False, purpose="heal"),
        StainEdit(Patch(area(12, 14, 5, 4), noise((20, *shape[2:]), dtype, 4))),
        CloneEdit(
            Patch(area(22, 14, 3, 4), noise((12, *shape[2:]), dtype, 5)), CloneRecipe((3, 4.5), (23, 16), 0, 2, True)
        ),
    )
    frame = Frame.whole(Box(0, 0, 32, 24)).cropped(1, 1, 30, 22).tilted(4, Box(0, 0, 32, 24)).turned(1).flipped()
    fade = automatic_tone(np.uint8(photo() * (0.55, 0.45, 0.35) + (95, 75, 60))).fade
    tone = Tone(fade, strength=0.8, brightness=0.1, contrast=-0.2, warmth=0.3, tint=-0.1)
    return Project(load_photo(folder / "gran.tif"), "gran.tif", Marks(area(10, 10, 3, 3)), edits, 1, frame, (tone,))


def rewritten(path, change=lambda manifest: None, source=VERSION_1, **members):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        manifest = json.loads(old.read("project.json"))
        change(manifest)
        contents = {name: old.read(name) for name in old.namelist()} | {"project.json": json.dumps(manifest)}
        for name, data in (contents | members).items():
            new.writestr(name, data)
    return path


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize("shape", [(24, 32), (24, 32, 2), (24, 32, 3), (24, 32, 4)])
def test_a_project_comes_back_whole(tmp_path, shape, dtype):
    project = make_project(tmp_path, shape, dtype)
    save_project(project, tmp_path / "a.lacuna")
    back = load_project(tmp_path / "a.lacuna")
    assert back.photo.origin.data == (tmp_path / "gran.tif").read_bytes()
    assert (back.name, back.editing, back.marks.same_as(project.marks)) == ("gran.tif", 1, True)
    assert (back.frame, back.tone, back.edits[3].recipe) == (project.frame, project.tone, project.edits[3].recipe)
    assert_array_equal(rendered(back).pixels, rendered(project).pixels, strict=True)
    assert [edit.title for edit in back.edits] == ["Fill", "Heal", "Lifted stain", "Clone"]
    for old, new in zip(project.edits[:2], back.edits[:2], strict=True):
        assert (new.marks.same_as(old.marks), new.current, new.visible) == (True, old.current, old.visible)
        for before, after in zip(old.attempts, new.attempts, strict=True):
            assert (after.recipe, after.chosen) == (before.recipe, before.chosen)
            assert_array_equal(after.values, before.values, strict=True)


def test_an_edit_all_over_a_large_photo_comes_back_whole_and_small(tmp_path):
    pixels = noise((512, 512, 3))
    area = Area.of(noise((512, 512)) > 8)
    edit = GhostEdit(Patch(area, pixels[area.points()] + np.uint8(2)))
    save_project(Project(Photo(pixels), "a.png", edits=(edit,)), tmp_path / "a.lacuna")
    assert load_project(tmp_path / "a.lacuna").edits[0].digest == edit.digest
    with zipfile.ZipFile(tmp_path / "a.lacuna") as archive:
        assert sum(each.file_size for each in archive.infolist() if each.filename.startswith("edits")) < 40_000


def test_format_version_1_opens_as_it_was_saved():
    project = load_project(VERSION_1)
    first, second = project.edits
    assert (project.name, project.editing, project.marks.mask.box) == ("gran.tif", 1, (10, 10, 3, 3))
    assert first.attempt.recipe == Recipe("exemplar", {"patch_size": 5, "search": "near"}, 2)
    assert (first.marks.source.count, first.marks.avoid.count, second.visible) == (81, 4, False)
    assert first.marks.guides == (((0.0, 1.5), (20.0, 9.0)),)
    assert (
        hashlib.sha256(composed(project.photo.pixels, project.edits).tobytes()).hexdigest()[:16] == "27e9a1fb67e93cee"
    )


def test_format_version_2_opens_with_every_kind_of_edit_and_renders_as_it_did():
    project = load_project(VERSION_2)
    assert {edit.kind for edit in project.edits} == {"fill", "stain", "clone"}
    assert (project.edits[0].marks.distrust.count, project.editing, project.tone.strength) == (18, 1, 0.8)
    expected = load_photo(VERSION_2.with_suffix(".png")).pixels
    assert np.abs(rendered(project).pixels.astype(int) - expected).max() <= 1  # Resampling rounds by the processor.


def test_format_version_3_opens_with_all_that_it_can_hold_and_renders_as_it_did():
    project = load_project(VERSION_3)
    assert {edit.kind for edit in project.edits} == {"fill", "stain", "clone", "bring-back", "crazing", "ghost"}
    assert [each.kind for each in project.adjustments] == ["pattern", "grain", "tone", "sharpen"]
    first = project.edits[0]
    assert (first.name, first.step, first.pieces, first.marks.neighbours.count) == ("The fold", "cracks", 14, 4)
    assert (project.steps, project.doubts[0].kind, project.suspected.count) == ({"cracks", "tone"}, "spots", 9)
    assert (project.waiting_prints, project.caption.date) == ((corners_of(1, 1, 10, 10),), "1952-06")
    expected = load_photo(VERSION_3.with_suffix(".png")).pixels
    assert np.abs(rendered(project).pixels.astype(int) - expected).max() <= 2  # Filters round by the processor.


def test_saving_and_opening_again_changes_nothing(tmp_path):
    project = load_project(VERSION_3)
    save_project(project, tmp_path / "a.lacuna")
    assert work_digest(load_project(tmp_path / "a.lacuna")) == work_digest(project)


def test_every_kind_of_edit_goes_with_a_print_as_far_as_it_lies_on_it():
    scan = replace(load_project(VERSION_3), frame=None, adjustments=(), waiting_prints=())
    (part,) = split_prints(scan, [corners_of(4, 4, 19, 15)])
    assert {edit.kind for edit in part.edits} == set(KINDS)
    assert_array_equal(rendered(part).pixels, rendered(scan).pixels[4:19, 4:23])


def test_a_version_1_fill_of_a_scan_whose_infrared_passed_for_alpha_keeps_its_colours(tmp_path):
    def with_fourth_channel(data, name):
        return encode_photo(Photo(np.pad(decode_photo(data, name).pixels, ((0, 0), (0, 0), (0, 1)), "edge")), name)

    with zipfile.ZipFile(VERSION_1) as old:
        tries = {name: with_fourth_channel(old.read(name), name) for name in old.namelist() if "try" in name}
    before = load_project(VERSION_1)
    scan = np.dstack([before.photo.pixels, noise((24, 32))])
    tifffile.imwrite(file := io.BytesIO(), scan, photometric="rgb", extrasamples=[0], software="VueScan 9")
    after = load_project(rewritten(tmp_path / "a.lacuna", **tries, **{"original.tif": file.getvalue()}))
    assert_array_equal(rendered(after).pixels, rendered(before).pixels)


def test_a_newer_version_is_refused(tmp_path):
    with pytest.raises(InpaintError, match="version 99, from a newer Lacuna"):
        load_project(rewritten(tmp_path / "a.lacuna", lambda manifest: manifest.update(version=99)))


def test_a_repair_by_a_method_that_is_gone_keeps_its_pixels(tmp_path):
    path = rewritten(tmp_path / "a.lacuna", lambda manifest: manifest["repairs"][0]["tries"][1].update(method="gone"))
    assert_array_equal(load_project(path).edits[0].attempt.values, load_project(VERSION_1).edits[0].attempt.values)


def test_a_zip_bomb_is_refused(tmp_path):
    with pytest.raises(InpaintError, match="would unpack to"):
        load_project(rewritten(tmp_path / "a.lacuna", **{"original.tif": bytes(100 << 20)}))


def test_damaged_bytes_give_a_project_or_a_message(tmp_path):
    refused = 0
    for data in mutations(VERSION_1.read_bytes(), 300):
        (tmp_path / "a.lacuna").write_bytes(data)
        try:
            assert len(load_project(tmp_path / "a.lacuna").edits) == 2
        except InpaintError as error:
            refused += "a.lacuna" in str(error)
    assert refused > 200


@pytest.mark.parametrize("source", [VERSION_1, VERSION_2, VERSION_3])
def test_any_wrong_value_in_the_manifest_gives_a_usable_project_or_a_message(tmp_path, source):
    random, opened = np.random.default_rng(0), 0
    values = [None, -1, 0, 10**12, 1.5, "", "../x", "project.json", [], [[]], {}, True, float("nan")]

    def spoil(node):
        key = list(node)[random.integers(len(node))] if isinstance(node, dict) else random.integers(len(node))
        if isinstance(node[key], dict | list) and node[key] and random.random() < 0.85:
            spoil(node[key])
        else:
            node[key] = values[random.integers(len(values))]

    for _ in range(400):
        with contextlib.suppress(InpaintError):
            project = load_project(rewritten(tmp_path / "a.lacuna", spoil, source))
            assert composed(project.photo.pixels, project.edits).shape == (24, 32, 3)
            assert rendered(project).pixels.shape[2] == 3
            save_project(project, tmp_path / "b.lacuna")
            opened += 1
    assert 0 < opened < 200
