"""Where the vector intrinsics do not compile."""

import os
import subprocess
import sys

import numpy as np
from numpy.testing import assert_array_equal

from inpaint_core import inpaint
from inpaint_core.base.plain_kernels import NOTICE
from tests.scenes import mixed_mask, photo

METHODS = ("auto", "exemplar")
FILLS = f"""
import sys
import numpy as np
from llvmlite import ir
from inpaint_core import inpaint
from tests.scenes import mixed_mask, photo

def refuse(*_):
    raise NotImplementedError("no vectors here")

ir.VectorType.__init__ = refuse
np.save(sys.argv[1], [inpaint(photo(), mixed_mask(photo().shape), method) for method in {METHODS}])
"""


def test_fills_are_the_same_without_vectors_and_it_is_said_once(tmp_path, pytestconfig):
    def complaints():
        command = [sys.executable, "-c", FILLS, tmp_path / "fills.npy"]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        run = subprocess.run(command, env=environment, cwd=pytestconfig.rootpath, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stderr.splitlines()

    assert complaints() == [NOTICE]
    assert_array_equal(
        np.load(tmp_path / "fills.npy"), [inpaint(photo(), mixed_mask(photo().shape), m) for m in METHODS]
    )
    assert not complaints()
