"""Running a network tells nobody, and a runtime that does not load is named."""

import os
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from inpaint_core import InpaintError, inpaint, select_object
from inpaint_core.models.running import Network
from tests.scenes import mixed_mask, photo

FIND = "import numpy as np, inpaint_core; inpaint_core.find_cracks(np.tri(64, dtype=np.uint8) * 200)"


def test_onnx_runtime_keeps_no_telemetry(tmp_path):
    # Little is inherited, so that no switch of this process can stand in for ours.
    needed = {name: os.environ[name] for name in ("PATH", "PYTHONPATH", "SYSTEMROOT") if name in os.environ}
    homes = dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA"), str(tmp_path))
    ran = "; import sys; assert 'onnxruntime' in sys.modules"
    subprocess.run([sys.executable, "-c", FIND + ran], env=needed | homes, check=True)
    assert list(tmp_path.rglob("*onnxruntime*")) == []


@pytest.mark.parametrize(("system", "cause"), [("win32", r"Visual C\+\+"), ("linux", "does not load")])
def test_a_runtime_that_does_not_load_is_named_and_the_rest_works(system, cause, tmp_path, monkeypatch):
    (tmp_path / "onnxruntime.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "onnxruntime", raising=False)
    monkeypatch.setattr("inpaint_core.models.running.sys", SimpleNamespace(platform=system))
    with pytest.raises(InpaintError, match=cause):
        Network(b"")
    pixels, mask = photo(), mixed_mask((96, 128))
    assert np.any(inpaint(pixels * ~mask[..., None], mask, "telea")[mask])
    assert select_object(pixels, box=(30, 30, 50, 40)).any()
