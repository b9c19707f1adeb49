import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import METHODS, InpaintError, inpaint, steps
from inpaint_core.base.arrays import convert
from inpaint_core.engine.fill import Fill
from tests.scenes import box_mask, mixed_mask, pasted, photo

UNTIDY = """
    seen = []

    def fill(image, mask):
        seen.append((image.copy(), mask.copy()))
        image[:] = image[~mask].max(axis=0)
        mask[:] = False
        return image
"""


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize("channels", [0, slice(3)])
def test_a_function_gets_a_crop_and_changes_only_the_hole(plugins, dtype, channels):
    plugins(UNTIDY, flat="fill")
    image = convert(photo(300, 380)[..., channels], dtype)
    mask = box_mask(image.shape, 100, 120, 30, 20)
    before = image.copy()
    result = inpaint(image, mask, "flat", reach=10)
    ((crop, hole),) = sys.modules["student"].seen
    assert crop.shape == (40, 50, *image.shape[2:]) and hole.dtype == bool and not crop[hole].any()
    assert_array_equal(crop[~hole], image[110:150, 90:140][~hole])
    assert_array_equal(result[~mask], image[~mask])
    assert (result[mask] == image[110:150, 90:140][~hole].max(axis=0)).all() and result.dtype == dtype
    assert_array_equal(image, before)
    assert_array_equal(pasted(image, steps(image, mask, "flat", reach=10)), result)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import no_such_module", "cannot be loaded .*no_such_module"),
        ("raise SystemExit(3)", "cannot be loaded .*SystemExit"),
        ("def fill(:", "cannot be loaded .*SyntaxError"),
        ("fill = 5", "not a function"),
        ("def fill(image, mask): 1 / 0", "failed .*ZeroDivisionError"),
        ("def fill(image, mask): raise SystemExit", "failed .*SystemExit"),
        ("def fill(image): return image", "failed .*TypeError"),
        ("def fill(image, mask): pass", "returned nothing"),
        ("def fill(image, mask): return image[1:]", "returned the shape"),
        ("def fill(image, mask): return image.astype(int)", "returned the type int"),
        ("def fill(image, mask): return image + float('nan')", "NaN"),
    ],
)
def test_a_faulty_one_is_named(plugins, source, words):
    plugins(source, faulty="fill")
    assert "faulty" in METHODS and list(METHODS)[-1] == "faulty"
    with pytest.raises(InpaintError, match=f"The method faulty .*{words}"):
        inpaint(convert(photo(), np.float32), mixed_mask((96, 128)), "faulty")


def test_it_cannot_take_the_name_of_one_of_ours(plugins):
    ours = METHODS["telea"]
    plugins(UNTIDY, telea="fill")
    assert METHODS["telea"] is ours and list(METHODS).count("telea") == 1


def test_cancelling_stops_an_endless_loop(plugins):
    source = """
        import threading

        begun = threading.Event()

        def fill(image, mask):
            begun.set()
            while True:
                pass
    """
    plugins(source, endless="fill")

    def check():
        if sys.modules["student"].begun.is_set():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Fill(photo(), box_mask((96, 128), 40, 40, 9, 9), "endless").result(check)
    for thread in [each for each in threading.enumerate() if each.name == "lacuna-plugin"]:
        thread.join(60)
        assert not thread.is_alive()


def test_nothing_is_searched_for_our_own_methods_or_imported_for_a_list(plugins, tmp_path):
    plugins("", flat="fill")
    script = """if True:
        import sys
        from inpaint_core import METHODS
        METHODS["auto"]
        assert "inpaint_core.methods.plugins" not in sys.modules
        assert "flat" in list(METHODS) and "student" not in sys.modules
    """
    path = os.pathsep.join([str(tmp_path / "site"), *sys.path])
    subprocess.run([sys.executable, "-c", script], check=True, env={**os.environ, "PYTHONPATH": path})
