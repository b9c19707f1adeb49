"""The Visual C++ runtime, which ONNX Runtime needs and a new Windows lacks."""

import os
import sys
from pathlib import Path

_LIBRARIES = ("vcruntime140.dll", "vcruntime140_1.dll", "msvcp140.dll", "msvcp140_1.dll")


def with_runtime(binaries):
    """The system's copies take the place of any that a wheel brought: ONNX Runtime crashes on one that is too old."""
    if sys.platform != "win32":
        return binaries
    system = Path(os.environ["SYSTEMROOT"], "System32")
    if missing := [name for name in _LIBRARIES if not (system / name).exists()]:
        sys.exit(f"Install Microsoft's Visual C++ Redistributable first: {', '.join(missing)} must go in the bundle.")
    places = [Path(name) for name, _, _ in binaries if Path(name).name.lower() in _LIBRARIES]
    others = [each for each in binaries if Path(each[0]) not in places]
    wanted = {str(place).lower(): place for place in (*map(Path, _LIBRARIES), *places)}
    return others + [(str(place), str(system / place.name), "BINARY") for place in wanted.values()]
