# The PyInstaller recipe. `python3 packaging/dev.py bundle` runs it.
import shutil
import sys
from importlib import metadata
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

here = Path(SPECPATH)
sys.path.insert(0, SPECPATH)
import slimming
import visual_cpp

root, icon = here.parent, str(here.parent / "resources" / "icon.png")

analysis = Analysis(
    [str(here / "launch.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "app/resources"),
        (str(root / "docs"), "app/docs"),
        (str(root / "inpaint_core" / "models" / "bundled"), "inpaint_core/models/bundled"),
        *copy_metadata("lacuna-inpaint", recursive=True),  # Also carries every dependency's licence.
        *collect_data_files("imagecodecs", subdir="licenses"),
    ],
    # These load their parts by name.
    hiddenimports=collect_submodules("inpaint_core") + collect_submodules("app") + collect_submodules("imagecodecs"),
    excludes=slimming.MODULES,
    # Numba keeps its cache in our folder only for a function whose source file exists.
    module_collection_mode={"inpaint_core": "py"},
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console,
        icon=None if sys.platform == "linux" else icon)
    for name, console in (("lacuna", False), ("lacuna-cli", True))
]
binaries, datas = slimming.without_unused(analysis.binaries, analysis.datas)
folder = COLLECT(*programs, visual_cpp.with_runtime(binaries), datas, name="lacuna")
slimming.slim(Path(folder.name))

extras = [root / "LICENSE", root / "docs" / "licences.md"]
if sys.platform == "linux":
    extras += [icon, *(here / "linux").iterdir()]
for extra in extras:
    shutil.copy(extra, folder.name)

if sys.platform == "darwin":
    BUNDLE(folder, name="Lacuna.app", icon=icon, bundle_identifier="org.lacuna-inpaint.lacuna",
           version=metadata.version("lacuna-inpaint"),
           info_plist={"CFBundleExecutable": "lacuna", "LSBackgroundOnly": False})
