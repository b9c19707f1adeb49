import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app.jobs.recording import Moment, Recording
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.engine.fill import Fill
from inpaint_core.engine.progress import FINAL, OPEN, Progress
from tests.scenes import box_mask, photo

IMAGE = photo(200, 260)
MASK = box_mask(IMAGE.shape, 70, 50, 100, 80)
WHOLE = Box.of(IMAGE)


def recorded(most_bytes, look=lambda progress: None):
    """A recording of every step, and what `look` saw at each moment, by its serial."""
    stream = Fill(IMAGE, MASK, "exemplar").stream()
    progress = Progress(stream, Area.of(MASK))
    recording = Recording(progress.area, IMAGE, most_bytes)
    seen = [look(progress)]
    for step in filter(None, stream):
        progress.follow(step)
        recording.note(step.box)
        recording.add(Moment.of(step), progress)
        seen.append(look(progress))
    return recording, seen


@pytest.mark.parametrize("most_bytes", [64 << 20, 500_000])
def test_every_moment_that_is_kept_looks_as_it_did(most_bytes):
    recording, seen = recorded(most_bytes, lambda progress: (progress.pixels(WHOLE), progress.stages(WHOLE)))
    assert (len(recording.moments) == len(seen)) == (most_bytes > 1 << 20) and len(recording.moments) > 10
    for moment in recording.moments[::-5]:
        pixels, stages = seen[moment.serial]
        assert_array_equal(recording.pixels(moment.serial, WHOLE, seen[-1][0]), pixels)
        assert_array_equal(recording.stages(moment.serial, WHOLE), stages)


@pytest.mark.parametrize("most_bytes", [500_000, 60_000])
def test_it_keeps_to_its_budget_and_still_runs_from_hole_to_fill(most_bytes):
    recorded(most_bytes)  # Loading kernels takes memory too.
    tracemalloc.start()
    recording, _ = recorded(most_bytes)
    before = tracemalloc.get_traced_memory()[0]
    first, *_, last = (recording.stages(moment.serial, WHOLE)[MASK].mean() for moment in recording.moments)
    del recording
    held = before - tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert most_bytes / 4 < held < most_bytes
    assert np.allclose((first, last), (OPEN, FINAL))
