"""What the tests of a folder of photos share."""

import errno
import os

from app.document.work import file as work_file
from app.shoebox import restore_all
from inpaint_core import Photo, save_photo
from inpaint_core.retouch.frame import corners_of
from tests.app.user import User, wait_for
from tests.scenes import noise

HALVES = corners_of(4, 4, 40, 50), corners_of(52, 4, 40, 50)


def make_folder(folder, *names):
    folder.mkdir(parents=True, exist_ok=True)
    for seed, name in enumerate(names):
        (folder / name).parent.mkdir(exist_ok=True)
        save_photo(Photo(noise((60, 100, 3), seed=seed)), folder / name)
    return folder


def open_folder(user, folder):
    user.files.append(folder)
    user.press("Ctrl+Shift+O")


def close(user):
    user.answers = ["Not Now"]
    user.press("Ctrl+W")
    user.answers = []
    assert not user.window.session


def items(user):
    return user.window.browser.shoebox.items


def names(user):
    return [item.name for item in items(user)]


def show(user, name):
    assert user.window.browser.go_to(next(item for item in items(user) if item.name == name))


def told(user):
    return user.editor.banner._text.text()


def command(user, name):
    assert user.window.commands[name].isEnabled()
    user.window.commands[name].trigger()


def only(*steps):
    def tick(form):
        for step, title in restore_all.TITLES.items():
            User.field(None, title, form).setChecked(step in steps)

    return tick


def restore_all_with(user, *steps):
    user.forms = [only(*steps)]
    command(user, "restore_all")
    user.wait()


def save_all(user, folder=None, form=None):
    def fill_in(dialog):
        if folder:
            user.field("Folder", dialog).setText(str(folder))
        if form:
            user.field("Format", dialog).setCurrentText(form)

    user.forms = [fill_in]
    command(user, "save_all")
    user.wait()


def split(user):
    user.window.browser._split(HALVES)


def settle(user):
    """Let the autosave come."""
    if writing := user.window.session.autosave.flush():
        wait_for(writing.done)


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Disk:
    """It is full for the writes of work whose numbers, counted from now, are in `full`."""

    def __init__(self, monkeypatch):
        self._count = 0
        self._full = ()
        write = work_file.write_work

        def write_or_fail(*arguments):
            self._count += 1
            if self._count in self._full:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            write(*arguments)

        monkeypatch.setattr(work_file, "write_work", write_or_fail)

    def fail(self, full=range(10**9)):
        self._count = 0
        self._full = full

    def mend(self):
        self.fail(())
