"""Use an installed Lacuna with no writable home folder. Run it with that environment's Python, in an empty folder."""

import os
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

for name in ("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
    os.environ[name] = str(Path(sys.executable, "no-home"))  # Nobody can write below a file, not even root.
os.environ.update(QT_QPA_PLATFORM="offscreen", TMPDIR=str(Path.cwd()))


def main():
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from app.main import main as open_window
    from app.samples import SAMPLES
    from inpaint_core import load_photo

    tops = {file.parts[0] for file in metadata.files("lacuna-inpaint") if not file.parts[0].endswith(("-info", ".."))}
    assert tops == {"app", "inpaint_core"}, tops
    sample = SAMPLES[0]._replace(name="cracked-print")
    assert sample.photo.is_relative_to(sys.prefix), sample.photo
    command = Path(sysconfig.get_path("scripts"), "lacuna-cli")
    for output, marking in {
        "masked.png": ["--mask", sample.mask],
        "found.png": ["--find-cracks", "--find-damage"],
    }.items():
        subprocess.run([command, "fill", sample.photo, *marking, "-o", output], check=True)
        assert load_photo(output).pixels.mean() < load_photo(sample.photo).pixels.mean(), "the light scratches stayed"

    assert (sample.photo.parents[1] / "docs" / "restore.md").exists(), "the manual is missing"

    def look():
        (window,) = (each for each in application.topLevelWidgets() if each.isVisible())
        try:
            window.welcome.samples[1].click()
            icons = window.windowIcon(), window.commands["open"].icon(), window.welcome.samples[1].icon()
            seen.append(bool(window.session.document.layers["mask"]) and not any(i.pixmap(16).isNull() for i in icons))
        finally:
            window.session.editor.stop()
            window.close()

    application, seen = QApplication([]), []
    QTimer.singleShot(1000, look)
    assert open_window([]) == 0 and seen == [True], "the window lacks its icons or samples"
    print("The install works.")


if __name__ == "__main__":
    main()
