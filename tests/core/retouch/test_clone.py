import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core.base.area import Area
from inpaint_core.retouch.clone import CloneRecipe, cloned
from tests.scenes import box_mask, noise

STROKE = Area.of(box_mask((60, 120), 80, 20, 20, 20))


def test_matching_tone_keeps_the_sources_texture_in_the_targets_light():
    texture = np.tile(noise((60, 60), np.uint16) // 16, 2)
    lit = texture + np.uint16(np.arange(120) ** 2 * 3)
    damaged = np.where(box_mask(lit.shape, 85, 25, 10, 10), 0, lit)
    errors = [
        np.abs(
            cloned(damaged, STROKE, CloneRecipe((30, 30), (90, 30), match_tone=match)).astype(int) - lit[20:40, 80:100]
        )
        for match in (False, True)
    ]
    assert errors[0].mean() > 20000 and errors[1].mean() < 800


def test_damage_beside_the_stroke_does_not_tint_the_copy():
    wall = np.full((60, 120), 100, np.uint8)
    wall[:, 101:104] = 255
    assert_array_equal(cloned(wall, STROKE, CloneRecipe((30, 30), (90, 30), match_tone=True)), 100)


def test_where_the_source_is_off_the_photo_nothing_changes():
    pixels = noise((60, 120, 3))
    result = cloned(pixels, STROKE, CloneRecipe((0, 30), (90, 30)))
    assert_array_equal(result[:, :10], pixels[20:40, 80:90])
    assert_array_equal(result[:, 10:], pixels[20:40, :10])
    assert_array_equal(
        cloned(pixels, STROKE, CloneRecipe((-500, 30), (90, 30), match_tone=True)), pixels[20:40, 80:100]
    )


def test_the_edge_is_as_soft_as_the_feather_is_wide():
    pixels = np.float32(np.indices((60, 120))[1] < 60)
    assert_allclose(
        cloned(pixels, STROKE, CloneRecipe((30, 30), (90, 30), feather=4))[10, :5], [5 / 32, 0.5, 27 / 32, 1, 1]
    )
