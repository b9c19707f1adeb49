"""Leaving out of the bundle what Lacuna never loads."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

# For arrays of scientific data, and not for pictures.
_CODECS = "aec bcn bitshuffle blosc blosc2 h5checksum lz4 lz4f lzf lzfse lzham lzo meshopt pcodec pglz quantize rcomp"
_CODECS += " snappy sperr spng sz3 szip ultrahdr zfp zlibng zopfli"
MODULES = [
    *(f"imagecodecs._{name}" for name in _CODECS.split()),
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "OpenGL", "OpenGLWidgets")),
    *("hf_xet", "hypothesis", "mypy", "onnx", "pytest", "readline", "scipy", "setuptools", "skimage", "sqlite3"),
    *("tkinter", "torch", "transformers"),
]
_UNUSED = re.compile(r"Qt/(translations|plugins/(egl|generic|tls|networkinf|.*(gtk3|eglfs|vnc|linuxfb|vkkhr|minimal)))")
_LOADED_BY_NAME = re.compile(r"\.(abi3|cpython-[\w-]+)\.so$|/plugins/|libllvmlite|libpython|onnxruntime|pdfium")
# Libraries that a wheel's builder has patched may not survive stripping, so only these are.
_WITH_SYMBOLS = ("libpython*", "llvmlite/binding/*.so", "python3*/lib-dynload/*.so")


def without_unused(binaries, datas):
    binaries, datas = (
        [each for each in entries if not _UNUSED.search(Path(each[0]).as_posix())] for entries in (binaries, datas)
    )
    if sys.platform != "linux":
        return binaries, datas
    sources = {Path(name).name: source for name, source, kind in binaries if kind != "SYMLINK"}
    needed = {Path(name).name for name, _, _ in binaries if _LOADED_BY_NAME.search(name)}
    for source in [source for name, source, kind in binaries if kind != "SYMLINK" and Path(name).name in needed]:
        needed |= {Path(name).name for name, _ in get_imports(source)}  # It lists those of its libraries too.
    unused = set(sources) - needed
    return ([each for each in entries if Path(each[0]).name not in unused] for entries in (binaries, datas))


def slim(folder):
    """On Linux: the two programs are one file, which goes by the name that it is called by."""
    if sys.platform != "linux":
        return
    (folder / "lacuna-cli").unlink()
    (folder / "lacuna-cli").hardlink_to(folder / "lacuna")
    if shutil.which("strip"):
        libraries = [path for pattern in _WITH_SYMBOLS for path in (folder / "_internal").glob(pattern)]
        subprocess.run(["strip", *libraries], check=True)
