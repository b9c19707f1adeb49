"""The first start, when the methods are still being compiled."""

import time

import numpy as np
from numpy.testing import assert_array_equal

from app.jobs.kernels import Kernels
from inpaint_core import inpaint
from inpaint_core.engine import warmup
from tests.app.user import wait_for
from tests.scenes import horizon


def test_a_waiting_fill_shows_a_stand_in_and_the_time_left_and_keeps_neither(newcomer):
    image = horizon(200, 260)
    image[36:44, 96:104] = 0
    user = newcomer.open_pixels(image)
    user.window.kernels._due["kriging"] = time.monotonic() + 500
    user.window.preferences.brush_size.set(18)
    user.drag((100, 40), (101, 40))
    mask = user.mask.copy()
    user.click("Fill")
    wait_for(lambda: "s left" in user.editor.progress.status.text())
    assert np.abs(user.colour_at((100, 40)) - image[0, 0]).max() < 12
    user.window.kernels._due.clear()
    user.wait()
    assert_array_equal(user.document.pixels, inpaint(image, mask))


def test_each_core_compiles_a_share_and_the_default_goes_first(qapp, monkeypatch, tmp_path):
    monkeypatch.setenv("LACUNA_THREADS", "2")
    monkeypatch.setattr(warmup, "_stamp", lambda: tmp_path / "stamp")
    assert {queue[0] for queue in warmup.queues(2)} == set(warmup.needed_by("auto"))
    kernels = Kernels()
    kernels.prepare()
    assert len(kernels.children()) == 2 and all(map(kernels.is_compiling, warmup.ALL))
    monkeypatch.setattr(kernels, "_load_default", lambda: None)
    wait_for(warmup.is_compiled)
    assert not any(map(kernels.is_compiling, warmup.ALL))
