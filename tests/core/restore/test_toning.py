import cv2
import numpy as np
import pytest
import skimage.data
from PIL import Image, PngImagePlugin

from inpaint_core import load_photo, restore_tone
from inpaint_core.base.arrays import from_float, to_float
from inpaint_core.project.project import Project
from inpaint_core.project.render import rendered
from inpaint_core.restore.steps import restored
from tests.scenes import psnr

SOUND = to_float(cv2.resize(skimage.data.astronaut(), (256, 256), interpolation=cv2.INTER_AREA))
FADED = np.float32(SOUND * (0.5, 0.57, 0.48) + (0.41, 0.24, 0.22))


@pytest.mark.parametrize("faded", [FADED, FADED[..., 1]], ids=["colour", "grey"])
@pytest.mark.parametrize("power", [1, 2.2])
def test_a_scan_is_restored_alike_whatever_its_gamma(tmp_path, faded, power):
    stated = PngImagePlugin.PngInfo()
    stated.add(b"gAMA", round(100_000 * power / 2.2).to_bytes(4, "big"))
    Image.fromarray(from_float(faded**power, np.uint8)).save(tmp_path / "a.png", pnginfo=stated)
    result = rendered(restored(Project(load_photo(tmp_path / "a.png"), "a.png"), {"tone"})).pixels
    shown = from_float(to_float(result) ** (1 / power), np.uint8)
    assert psnr(shown, from_float(restore_tone(faded), np.uint8)) > 33
