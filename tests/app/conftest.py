import gc
import sys

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings, QTimer

from app import startup
from app.document import recovery
from app.jobs.worker import Worker
from app.window.finder import Application
from inpaint_core import Photo, save_photo
from tests.app.user import User, wait_for
from tests.scenes import photo


@pytest.fixture(scope="session")
def qapp_cls():
    return Application


@pytest.fixture
def home(qapp, tmp_path, monkeypatch):
    """Settings and recovery files go to a folder of the test's own."""
    interval = sys.getswitchinterval()
    startup.configure()
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "data_folder", lambda: tmp_path / "data")
    yield tmp_path
    sys.setswitchinterval(interval)


@pytest.fixture
def newcomer(home, qtbot, monkeypatch):
    """A user at an empty window. The test fails if a thread or a timer outlives it."""
    user = User(home, monkeypatch.setattr)
    yield user
    user.leave()
    wait_for(lambda: not Worker.running)
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    timers = [each for each in gc.get_objects() if type(each) is QTimer and user.is_alive(each)]
    assert not [(timer.parent(), timer.interval()) for timer in timers if timer.isActive()]
    gc.freeze()  # Or each test would search all of Numba and Qt again.


@pytest.fixture
def user(newcomer):
    """The same, with a photo open."""
    save_photo(Photo(photo(200, 260)), newcomer.folder / "gran.png")
    newcomer.open(newcomer.folder / "gran.png")
    return newcomer
