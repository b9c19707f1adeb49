"""Running a network tells nobody."""

import os
import subprocess
import sys

FIND = "import numpy as np, inpaint_core; inpaint_core.find_cracks(np.tri(64, dtype=np.uint8) * 200)"


def test_onnx_runtime_keeps_no_telemetry(tmp_path):
    # Little is inherited, so that no switch of this process can stand in for ours.
    needed = {name: os.environ[name] for name in ("PATH", "PYTHONPATH", "SYSTEMROOT") if name in os.environ}
    homes = dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA"), str(tmp_path))
    ran = "; import sys; assert 'onnxruntime' in sys.modules"
    subprocess.run([sys.executable, "-c", FIND + ran], env=needed | homes, check=True)
    assert list(tmp_path.rglob("*onnxruntime*")) == []
