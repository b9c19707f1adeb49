from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import Photo, restore_tone
from inpaint_core.base.area import Area
from inpaint_core.files.photo import Metadata
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.prints import FoundPrints
from inpaint_core.project.edits.clone import CloneEdit
from inpaint_core.project.project import Project
from inpaint_core.project.render import rendered
from inpaint_core.restore import splitting
from inpaint_core.restore.splitting import prints_of, split_prints
from inpaint_core.restore.steps import USUAL_STEPS, restored
from inpaint_core.retouch.clone import CloneRecipe
from inpaint_core.retouch.frame import Frame, corners_of
from tests.core.restore.finders import pretend_to_find
from tests.scenes import box_mask, photo
from tests.sheets import back_of_print


def test_only_sure_pieces_inside_the_frame_are_mended_and_only_once(monkeypatch):
    def white_ones(image, check):
        labels = np.select([image[..., 0] == 255, image[..., 0] == 254], [1, 2]).astype(np.uint16)
        return Pieces(labels, np.float32([0, 0.8, 0.4]))

    pretend_to_find(monkeypatch, cracks=white_ones)
    pixels = photo() // 2
    pixels[20:22] = 255
    pixels[60:62] = 254
    project = Project(Photo(pixels), "a.png")
    project = restored(replace(project, frame=Frame.whole(project.bounds).cropped(30, 0, 128, 96)), ["cracks"])
    (edit,) = project.edits
    assert (edit.box, edit.marks.distrust.mask(project.bounds)[:, 30:].sum()) == ((30, 20, 98, 2), 2 * 98)
    assert [doubt.kind for doubt in project.doubts] == ["cracks"]
    assert edit.values.max() < 200
    assert restored(project, ["cracks"]).same_as(project)


def test_fading_is_measured_inside_the_frame():
    faded = np.uint8(photo(200, 260) * (0.55, 0.45, 0.35) + (95, 75, 60))
    project = Project(Photo(np.hstack([faded, photo(200, 260)])), "a.png")
    project = replace(project, frame=Frame.whole(project.bounds).cropped(0, 0, 260, 200))
    result = rendered(restored(project, ["tone"])).pixels
    assert_array_equal(result, restore_tone(faded))
    assert result.std() > 1.2 * faded.std()


def test_a_split_print_has_a_margin_the_scans_edits_and_its_resolution():
    scan = Photo(photo(200, 260), Metadata(dpi=(600, 600)))
    edit = CloneEdit.made(scan.pixels, Area.of(box_mask((200, 260), 50, 50, 9, 9)), CloneRecipe((0, 0), (20, 20)))
    project = Project(scan, "page.jpg", edits=(edit,))
    (part,) = split_prints(project, [corners_of(30, 40, 100, 80)])
    assert (part.name, part.bounds[2:], rendered(part).metadata.dpi) == ("page-1.jpg", (112, 92), (600, 600))
    assert_array_equal(rendered(part).pixels, rendered(project).pixels[40:120, 30:130])


def test_the_back_of_a_print_is_left_alone():
    project = restored(Project(Photo(back_of_print(np.random.default_rng(1))), "back.png"), USUAL_STEPS)
    assert not project.changes_picture and project.steps == set(USUAL_STEPS)


@pytest.mark.parametrize("is_sure", [True, False])
def test_a_doubtful_sheet_is_left_whole_with_its_outlines_waiting(monkeypatch, is_sure):
    outlines = corners_of(5, 5, 50, 80), corners_of(70, 5, 50, 80)
    trimmed = corners_of(6, 6, 48, 78), corners_of(71, 6, 48, 78)
    found = FoundPrints([np.array(each) for each in outlines], [0.9, 0.9], is_sure)
    monkeypatch.setattr(splitting, "search_sheet", lambda pixels: found)
    prints = prints_of(Project(Photo(photo()), "a.png"))
    assert [(each.name, each.waiting_prints, bool(each.frame)) for each in prints] == (
        [("a-1.png", (), True), ("a-2.png", (), True)] if is_sure else [("a.png", trimmed, False)]
    )
