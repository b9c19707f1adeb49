import csv

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image
from skimage import metrics

from inpaint_core import Photo, inpaint
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import convert, white_of
from inpaint_core.base.box import Box
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.animation import save_animation
from inpaint_core.compare.framing import frame_of
from inpaint_core.compare.scores import Truth
from inpaint_core.compare.spoil import DAMAGES, damage_mask
from inpaint_core.compare.tables import save_table
from inpaint_core.compare.trial import Trial
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe
from tests.scenes import box_mask, noise, photo


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("noisy", [False, True])
def test_the_scores_are_scikit_images(dtype, channels, noisy):
    clean = np.tile(photo(300, 300), (2, 3, 1))[..., :channels] // 2
    image, clean = convert(clean + noise(clean.shape) // 32, dtype), convert(clean, dtype)
    image = image if noisy else clean
    mask = box_mask(clean.shape, 370, 375, 30, 20) | box_mask(clean.shape, 0, 0, 9, 9)
    result, working, area = inpaint(image, mask, "pyramid"), SparseCopy(image), Area.of(mask)
    working.set_values(area, result[mask])
    white = white_of(dtype)
    ssim, local = metrics.structural_similarity(clean, result, data_range=white, channel_axis=2, full=True)
    expected = [
        figure
        for where, similarity in ((..., ssim), (mask, local[mask].mean()))
        for figure in (
            metrics.mean_squared_error(clean[where], result[where]),
            metrics.peak_signal_noise_ratio(clean[where], result[where], data_range=white),
            similarity,
        )
    ]
    assert list(Truth(clean, image, area).score(working))[:6] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("kind", DAMAGES)
def test_damage_on_purpose_is_seeded(kind):
    first, again, other = (damage_mask(kind, (300, 400), seed) for seed in (1, 1, 2))
    assert_array_equal(first, again)
    assert 0 < first.mean() < 0.3 and (first != other).any()


def test_a_trial_is_titled_in_words_and_tabled_in_code(tmp_path):
    trial = Trial(Recipe("wavelet", {"search_factor": 4, "shared_source": True, "levels": None}))
    assert trial.title == "Wavelet patches, search factor 4, shared source on, levels auto"
    save_table([trial], tmp_path / "a.csv")
    assert "wavelet,search_factor=4 shared_source=True levels=auto," in (tmp_path / "a.csv").read_text()


def test_a_frame_holds_a_hole_or_the_busiest_part_of_spread_damage():
    photo = Box(0, 0, 2000, 1500)
    mask = box_mask((1500, 2000), 1500, 900, 100, 50)
    assert frame_of(Area.of(mask), photo, 240) == Box(1484, 884, 132, 82)
    mask[100, 30:900] = True
    frame = frame_of(Area.of(mask), photo, 240)
    assert frame[2:] == (240, 180) and mask[frame.slices].sum() == 5000


def test_an_animation_that_is_cancelled_leaves_no_file(tmp_path):
    reported = []

    def report(done):
        reported.append(done)
        if done > 0.5:
            raise KeyboardInterrupt

    marks = Marks(Area.of(box_mask((96, 128), 45, 30, 30, 30)))
    with pytest.raises(KeyboardInterrupt):
        save_animation(Photo(photo()), marks, Recipe("exemplar"), tmp_path / "a.gif", report)
    assert len(reported) > 5 and reported == sorted(reported) and reported[-1] < 0.6
    assert not list(tmp_path.iterdir())


def test_text_that_looks_like_a_formula_stays_text(tmp_path):
    save_table([Trial(Recipe("=cmd()", {"@a": 1}), error="-1+2")], tmp_path / "a.csv")
    (row,) = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert (row["method"], row["parameters"], row["error"], row["psnr"]) == ("'=cmd()", "'@a=1", "'-1+2", "")


@pytest.mark.parametrize("suffix", ["gif", "webp"])
def test_an_animation_runs_from_the_hole_to_the_fill(tmp_path, suffix):
    image = np.full((90, 120, 3), 200, np.uint8)
    mask = box_mask((90, 120), 45, 30, 30, 30)
    image[mask] = 0
    save_animation(Photo(image), Marks(Area.of(mask)), Recipe("exemplar"), tmp_path / f"a.{suffix}")
    with Image.open(tmp_path / f"a.{suffix}") as animation:
        dark = []
        for frame in range(animation.n_frames):
            animation.seek(frame)
            dark.append(np.mean(np.asarray(animation.convert("L")) < 80))
    assert len(dark) > 10 and dark[0] > dark[len(dark) // 2] > dark[-1] == 0
