"""Running a network with ONNX Runtime, which is imported only when one is first needed."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.threads import thread_count

BUNDLED = Path(__file__).parent / "bundled"
"""The folder of the small networks that come with the package."""
_IMAGENET_MEAN = np.array((0.485, 0.456, 0.406), np.float32)
_IMAGENET_SPREAD = np.array((0.229, 0.224, 0.225), np.float32)
_NO_RUNTIME = (
    "Lacuna's networks cannot run, because ONNX Runtime needs the Microsoft Visual C++ runtime. Install the latest "
    "Visual C++ Redistributable from https://aka.ms/vs/17/release/vc_redist.x64.exe and start Lacuna again."
)


class Network:
    """One loaded graph. Several threads may run it at once."""

    def __init__(self, graph: Path | bytes) -> None:
        onnxruntime = _runtime()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = thread_count()
        options.log_severity_level = 4
        options.enable_mem_pattern = False
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        source = graph if isinstance(graph, bytes) else str(graph)
        self.session = onnxruntime.InferenceSession(source, options, providers=["CPUExecutionProvider"])
        # The arena saves a fifth of a run's time, but would keep the memory of the largest run for ever.
        self._run_options = onnxruntime.RunOptions()
        self._run_options.add_run_config_entry("memory.enable_memory_arena_shrinkage", "cpu:0")

    def run(self, inputs: Mapping[str, Array]) -> list[Array]:
        outputs: list[Array] = self.session.run(None, inputs, self._run_options)
        return outputs


def imagenet_batch(picture: Array) -> Array:
    """An H x W x 3 uint8 picture as the networks that began on ImageNet take it."""
    pixels = (picture / np.float32(255) - _IMAGENET_MEAN) / _IMAGENET_SPREAD
    return np.ascontiguousarray(pixels.transpose(2, 0, 1)[None])


def _runtime() -> Any:
    # The import itself makes a device ID and starts an uploader, unless this is set before it.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    try:
        import onnxruntime
    except (ImportError, OSError) as error:
        lacks_dll = sys.platform == "win32" and not isinstance(error, ModuleNotFoundError)
        problem = _NO_RUNTIME if lacks_dll else "Lacuna's networks cannot run, because ONNX Runtime does not load."
        raise InpaintError(f"{problem} Painting a mask and filling it still work. ({error})") from error
    onnxruntime.disable_telemetry_events()  # For older builds, and a host program that imported it first.
    return onnxruntime
