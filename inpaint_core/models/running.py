"""Running a network with ONNX Runtime, which is imported only when one is first needed."""

import os
from collections.abc import Mapping
from pathlib import Path

from inpaint_core.base.arrays import Array
from inpaint_core.base.threads import thread_count

BUNDLED = Path(__file__).parent / "bundled"
"""The folder of the small networks that come with the package."""


class Network:
    """One loaded graph. Several threads may run it at once."""

    def __init__(self, graph: Path | bytes) -> None:
        # The import itself makes a device ID and starts an uploader, unless this is set before it.
        os.environ["ORT_DISABLE_TELEMETRY"] = "1"
        import onnxruntime

        onnxruntime.disable_telemetry_events()  # For older builds, and a host program that imported it first.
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
