"""The first start, when the methods are still being compiled."""

import sys
import time

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app.jobs.kernels import Kernels
from inpaint_core import inpaint
from inpaint_core.base.plain_kernels import NOTICE, SWITCH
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


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for Python is a shell script")
def test_after_a_crash_of_the_compiler_plain_kernels_are_made_and_the_window_says_so(qapp, monkeypatch, tmp_path):
    python = tmp_path / "python"
    python.write_text(
        f"#!/bin/sh\nif [ -z \"${SWITCH}\" ]; then echo 'LLVM ERROR: Cannot select' >&2; exit 134; fi\n"
        f'echo "{NOTICE}" >&2; shift 3; printf \'%s\\n\' "$@"\n'
    )
    python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setattr(warmup, "_stamp", lambda: tmp_path / "stamp")
    kernels = Kernels()
    monkeypatch.setattr(kernels, "_load_default", lambda: None)
    said = []
    kernels.status_changed.connect(said.append)
    kernels.prepare()
    wait_for(warmup.is_compiled)
    assert said[-1] == NOTICE
