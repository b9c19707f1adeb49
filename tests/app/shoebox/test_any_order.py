"""Whatever is done to a folder, in any order, no original changes and what reopens is what was there."""

from dataclasses import replace
from itertools import count

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from app.document.listing import items_of
from app.document.reading import read
from app.document.shoebox import Shoebox
from app.shoebox import restore_all
from inpaint_core.project.digests import work_digest
from inpaint_core.retouch.tone import Tone
from tests.app.shoebox import folders
from tests.app.shoebox.folders import Disk, close, command, items, make_folder, open_folder, settle
from tests.app.shoebox.test_folder_work import daub
from tests.app.user import pause

QUICK = settings(
    max_examples=5,
    stateful_step_count=18,
    derandomize=True,
    database=None,
    deadline=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)


def brightened(project, steps, check):
    return replace(project.adjusted(Tone(brightness=0.3)), steps=project.steps | {"tone"})


def described(item, project):
    return item.id if item.work else "", item.about, work_digest(project), project.steps, project.saves


def test_any_order(newcomer, monkeypatch):
    user = newcomer
    disk = Disk(monkeypatch)
    numbers = count()
    monkeypatch.setattr(restore_all, "restored", brightened)

    class Folder(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.folder = make_folder(user.folder / f"box {next(numbers)}", "a.png", "b.png")
            self.originals = self.files()
            open_folder(user, self.folder)

        def files(self):
            return {path: path.read_bytes() for path in self.folder.glob("*.png")}

        def teardown(self):
            disk.mend()
            close(user)

        @rule(x=st.integers(0, 30))
        def edit(self, x):
            daub(user, x, size=8)

        @precondition(lambda self: not user.window.session.item.parent and len(items(user)) < 6)
        @rule()
        def split(self):
            folders.split(user)

        @rule()
        def undo(self):
            user.answers = ["Put Back"]
            user.press("Ctrl+Z")

        @rule(key=st.sampled_from(["PgUp", "PgDown"]))
        def go_to_another(self, key):
            user.press(key)

        @rule()
        def leave_out(self):
            command(user, "leave_out")

        @rule()
        def restore_all(self):
            folders.restore_all_with(user, "tone")

        @rule()
        def save_all(self):
            folders.save_all(user)

        @rule(soon=st.integers(1, 3))
        def fail_a_write(self, soon):
            disk.fail({soon, soon + 1})  # In the folder, and then in the data folder.

        @rule(rename=st.booleans())
        def reopen(self, rename):
            disk.mend()
            close(user)
            if rename:
                path = min(self.originals)
                self.originals[path.rename(path.with_stem(f"c{next(numbers)}"))] = self.originals.pop(path)
            open_folder(user, self.folder)

        @invariant()
        def no_original_has_changed(self):
            assert self.files() == self.originals

        @invariant()
        def what_reopens_is_what_is_there(self):
            for _ in range(3):  # A write that failed is tried again.
                settle(user)
            pause(1)
            showing = user.window.session.item
            there = {
                item.name: described(item, user.document.project() if item is showing else read(item))
                for item in items(user)
            }
            reopened = Shoebox(items_of(sorted(self.originals)))
            assert {item.name: described(item, read(item)) for item in reopened.items} == there

    run_state_machine_as_test(Folder, settings=QUICK)
