from dataclasses import replace

import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, Photo, repair
from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import convert
from inpaint_core.base.box import Box
from inpaint_core.finding.pieces import Pieces
from inpaint_core.project.edits.bring_back import BringBackEdit
from inpaint_core.project.file import save_project
from inpaint_core.project.project import Project
from inpaint_core.project.reader import load_project
from inpaint_core.project.render import composed
from inpaint_core.restore.mending import mend, mend_unattended
from inpaint_core.restore.proposal import Finding, Proposal, propose
from inpaint_core.restore.risk import risky_places
from tests.core.restore.prints import EYES, MOUTH, SIZE, backdrop, covered, cracks, discs, drawn, gap, portrait

FOLDS = ((0, 90), (560, 40)), ((470, 0), (520, 660)), ((0, 420), (560, 380))
SCATTERED = np.random.default_rng(2).uniform((20, 20), (540, 640), (40, 2))


@pytest.fixture(scope="module")
def grazed():
    """A portrait with a crack through its mouth, and others elsewhere: sound, cracked, the cracks, and the edits."""
    crack = cracks(((0, 290), (560, 188)), *FOLDS)
    cracked = covered(portrait(), crack)
    return portrait(), cracked, crack, mend_unattended(cracked).edits


@pytest.fixture(scope="module")
def crazed():
    """A backdrop with hairlines and a shaded fold: damaged, the hairlines, the shade, and the edits."""
    rng = np.random.default_rng(3)
    starts = rng.uniform((40, 430), (480, 600), (50, 2))
    hairlines = cracks(*zip(starts, starts + rng.normal((18, 12), 3, (50, 2)), strict=True), widths=(2, 4))
    fold = cracks(((0, 200), (560, 160)))
    shade = np.roll(cv2.GaussianBlur(fold, (0, 0), 5), 6, axis=0)
    shade /= shade.max()
    image = covered(covered(covered(backdrop(), 0.15 * shade, 0), fold), 0.2 * hairlines)
    proposal = propose(image)
    for finding in proposal.findings.values():
        finding.sensitivity = 0  # So that the hairlines are not taken one by one.
    found = proposal.findings["cracks"]
    found.verdicts = dict.fromkeys(set(found.pieces.labels[fold > 0.5].tolist()) - {0}, True)
    return image, hairlines, shade * ~dilated(fold > 0.1, 4), mend(image, proposal)


def test_what_survives_of_a_mouth_beside_a_crack_stays(grazed):
    sound, cracked, crack, edits = grazed
    result = composed(cracked, edits)
    assert gap(result, sound, crack > 0.5) < 0.2 * gap(cracked, sound, crack > 0.5)
    spoilt = (np.abs(result.astype(int) - sound).mean(axis=2) > 15) & (crack < 0.01)
    assert spoilt[MOUTH].sum() < 15 and not spoilt[EYES].any()


def test_the_mouth_is_the_first_place_to_check_until_it_is_brought_back(grazed):
    _, cracked, _, edits = grazed
    project = Project(Photo(cracked), "a.png", edits=edits)
    places = risky_places(project)
    assert places[0].area.mask(project.bounds)[MOUTH].any() and edits[places[0].edit].step == "cracks"
    assert len(places) == 5 and [place.risk for place in places] == sorted((p.risk for p in places), reverse=True)
    back = BringBackEdit.made(cracked, places[0].area)
    for place in risky_places(replace(project, edits=(*edits, back))):
        assert not (place.area.mask(project.bounds) & back.area.mask(project.bounds)).any()
    assert risky_places(replace(project, edits=())) == []


def test_lettering_and_a_chain_stay_on_a_cracked_and_dusty_print():
    def draw(canvas):
        cv2.putText(canvas, "ELM ROAD. 1931.", (160, 2480), cv2.FONT_HERSHEY_SIMPLEX, 3.6, 255, 1)
        rng = np.random.default_rng(6)
        for turn in np.arange(0.2, 2.95, 0.035):
            link = 4 * np.array((200 + 60 * np.cos(turn), 470 + 70 * np.sin(turn))) + rng.normal(0, 1, 2)
            cv2.circle(canvas, np.int32(link), 5 + int(rng.integers(2)), 255, -1)

    details = drawn(draw)
    sound = covered(np.uint8(portrait() * 0.7), details)
    damage = np.maximum(cracks(*FOLDS), discs(SCATTERED, 1.3) * ~dilated(details > 0.1, 8))
    result = repair(covered(sound, damage))
    assert gap(result, sound, damage > 0.5) < 25
    assert np.mean((sound.astype(int) - result).mean(axis=2)[details > 0.5] > 30) < 0.02


def test_specks_go_and_the_glints_in_the_eyes_stay():
    specks = discs(np.random.default_rng(4).uniform((0, 0), SIZE, (400, 2)), 1.2)
    specks[EYES] = 0
    dusty = covered(portrait(), specks)
    result = repair(dusty)
    assert gap(result, portrait(), specks > 0.5) < 0.4 * gap(dusty, portrait(), specks > 0.5)
    assert_array_equal(result[EYES], dusty[EYES])


@pytest.mark.parametrize("zoom", [1, 4])
def test_foxing_goes_and_a_row_of_buttons_stays_at_any_resolution(zoom):
    buttons = discs([(280, y) for y in range(250, 420, 32)], 5)
    foxing = discs(SCATTERED, 2.5, softness=1.5) * ~dilated(buttons > 0.1, 20)
    sound = covered(backdrop(0.6), 0.7 * buttons, (50, 40, 32))
    foxed = covered(sound, 0.5 * foxing, (120, 70, 20))
    large = cv2.resize(foxed, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    result = cv2.resize(composed(large, mend_unattended(large, ["spots"]).edits), SIZE, interpolation=cv2.INTER_AREA)
    assert gap(result, sound, foxing > 0.3) < 0.25 * gap(foxed, sound, foxing > 0.3)
    assert gap(result, sound, buttons > 0.5) < 1


def test_a_spot_that_the_picture_shows_through_is_lifted_and_an_opaque_one_is_filled():
    grain = cv2.GaussianBlur(np.random.default_rng(5).normal(0, 6, SIZE[::-1]), (0, 0), 0.6)
    sound = np.uint8(backdrop(0.6) + grain[..., None])
    stain, blot = discs(SCATTERED[:20], 5, softness=2.5), discs(SCATTERED[20:], 6)
    image = covered(np.uint8(sound * (1 - stain[..., None] * (0.1, 0.18, 0.3))), blot, (30, 20, 20))
    marks = Pieces(np.uint16(dilated(stain + blot > 0.05, 1)), np.float32([0, 1]))
    result = composed(image, mend(image, Proposal(Box.of(image), {"spots": Finding(marks)})))
    assert gap(result, sound, blot > 0.9) < 8 and gap(result, sound, stain > 0.5) < 3
    fine = result[..., 1] - cv2.blur(np.float32(result[..., 1]), (5, 5))
    assert np.corrcoef(fine[stain > 0.5], grain[stain > 0.5])[0, 1] > 0.5


def test_the_shade_beside_a_fold_goes_with_its_crack(crazed):
    image, _, shade, edits = crazed
    result = composed(image, [edit for edit in edits if edit.step == "cracks"])
    assert gap(result, backdrop(), shade > 0.5) < 0.4 * gap(image, backdrop(), shade > 0.5)
    assert_array_equal(result[250:390], image[250:390])


def test_crazing_is_one_edit_with_a_strength_and_the_grain_stays(crazed):
    image, hairlines, _, edits = crazed
    (crazing,) = (edit for edit in edits if edit.kind == "crazing")
    lines = (hairlines > 0.3) & crazing.area.mask(Box.of(image))
    left = [
        (composed(image, [replace(crazing, strength=s)]) - np.float32(backdrop()))[lines].mean() for s in (0, 0.5, 1)
    ]
    assert crazing.step == "spots" and lines.sum() > 0.2 * (hairlines > 0.3).sum()
    assert left[2] < 0.35 * left[0] and left[1] == pytest.approx((left[0] + left[2]) / 2, abs=0.5)
    assert (crazing.area.mask(Box.of(image)) & ~dilated(hairlines > 0.05, 4))[400:].mean() < 0.002


def test_every_kind_of_mend_is_stored_whole(crazed, tmp_path):
    image, _, _, edits = crazed
    edits = tuple(replace(edit, strength=0.4) if edit.kind == "crazing" else edit for edit in edits)
    save_project(Project(Photo(image), "a.png", edits=edits), tmp_path / "a.lacuna")
    stored = load_project(tmp_path / "a.lacuna").edits
    assert {"ghost", "crazing"} <= {edit.kind for edit in stored}
    assert_array_equal(composed(image, stored), composed(image, edits))
    assert_array_equal(stored[-1].after.values, edits[-1].after.values)
    part = Box(100, 150, 300, 400)
    cut = composed(image[part.slices], [edit.within(part) for edit in stored])
    assert_array_equal(cut, composed(image, edits, part))


def test_a_crack_that_the_user_drops_is_not_mended_as_crazing():
    crack = cracks(*FOLDS, widths=(3, 6))
    image = covered(backdrop(), 0.4 * crack)
    proposal = propose(image, ["cracks", "spots"])
    finding = proposal.findings["cracks"]
    finding.verdicts = dict.fromkeys(np.flatnonzero(finding.shown).tolist(), False)
    changed = Area.union([edit.area for edit in mend(image, proposal)]).mask(Box.of(image))
    assert finding.verdicts and changed[crack > 0.3].mean() < 0.05


def test_depth_and_alpha_are_kept_and_the_argument_is_not_changed(grazed):
    sound, cracked, crack, _ = grazed
    image = convert(np.dstack([cracked[..., 1], np.full(crack.shape, 255, np.uint8)]), np.uint16)
    image.flags.writeable = False
    result = repair(image)
    assert (result.shape, result.dtype) == (image.shape, image.dtype) and result[..., 1].min() == 65535
    assert gap(result[..., 0] / 257, sound[..., 1], crack > 0.5) < 20


@pytest.mark.parametrize("shape", [(1, 1), (2, 300), (40, 40, 4)])
def test_a_flat_picture_of_any_size_comes_back_as_a_copy(shape):
    image = np.full(shape, 0.4, np.float32)
    result = repair(image)
    assert_array_equal(result, image, strict=True)
    assert not np.shares_memory(result, image)


@pytest.mark.parametrize(("image", "cause"), [(np.zeros((9, 9)), "type"), (np.full((9, 9), np.nan, "f4"), "NaN")])
def test_a_bad_image_is_refused_with_the_cause(image, cause):
    with pytest.raises(InpaintError, match=cause):
        repair(image)


def test_a_bold_patch_on_a_cracked_print_is_left_as_a_doubt_and_a_sound_print_has_none():
    handkerchief = drawn(lambda canvas: cv2.fillPoly(canvas, [4 * np.array([(250, 250), (276, 232), (282, 244)])], 255))
    image = covered(backdrop(0.1), np.maximum(cracks(*FOLDS), handkerchief))
    edits, doubts, _ = mend_unattended(image)
    assert gap(composed(image, edits), image, handkerchief > 0.5) < 3
    assert Area.union([doubt.area for doubt in doubts]).mask(Box.of(image))[handkerchief > 0.5].mean() > 0.8
    assert not mend_unattended(backdrop()).doubts
