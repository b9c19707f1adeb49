import random

import pytest
from numpy.testing import assert_array_equal

from inpaint_core import METHODS
from inpaint_core.project.render import composed
from tests.app.user import ALT, PLAIN, SHIFT, pause
from tests.scenes import photo

KEYS = "Return Return Return Esc Ctrl+Z Ctrl+Z Ctrl+Shift+Z T H P N D Y M V ] [ + - Ctrl+0 Del Ctrl+E Ctrl+Shift+H"
KEYS += " Ctrl+Left Ctrl+] Ctrl+[ Ctrl+D Ctrl+M B B B B E L R W S C X G J U K F2 F2 F3 Ctrl+K Ctrl+R Ctrl+T"
KEYS += " Ctrl+Return Ctrl+J Z Shift+P"


@pytest.mark.parametrize("seed", range(3))
def test_hundreds_of_random_actions_can_all_be_undone(user, seed, caplog):
    dice, window = random.Random(seed), user.window

    def paint():
        if user.canvas.isVisible():
            x, y = dice.randrange(-10, 270), dice.randrange(-10, 210)
            points = [(x + dice.randrange(-30, 30), y + dice.randrange(-30, 30)) for _ in range(dice.randint(1, 4))]
            user.drag(*points, keys=dice.choice([PLAIN] * 6 + [ALT, SHIFT]))

    def finish():
        if window.commands["pause"].isChecked():  # Compare has a pace of its own.
            window.commands["pause"].trigger()
        window.pace.set_paused(False)
        user.wait()
        if (page := window.session.comparison) and page.grid.panes:
            dice.choice(page.grid.panes).use.trigger()
            window.session.end_comparison()

    def save():
        user.save_as(dice.choice(["out.png", "out.lacuna"]), "Replace")
        user.answers = []

    def reopen():
        user.answers = ["Not Now"]
        user.open(dice.choice([user.folder / "gran.png", user.folder / "missing.png"]))
        user.answers = []

    weights = {
        paint: 30,
        lambda: user.press(dice.choice(KEYS.split())): 45,
        lambda: user.press("Return"): 8,
        lambda: pause(dice.randrange(20)): 8,
        lambda: user.choose_method(dice.choice(list(METHODS))): 3,
        finish: 10,
        save: 2,
        reopen: 0.7,
    }
    most_edits, document, opened = 0, user.document, user.document.project()
    for action in dice.choices(list(weights), list(weights.values()), k=400):
        action()
        if user.document is not document:  # Its work has come back, but not the steps that led to it.
            document, opened = user.document, user.document.project()
        assert_array_equal(user.document.pixels, composed(photo(200, 260), user.document.edits))
        most_edits = max(most_edits, len(user.document.edits))
    window.session.end_comparison()
    user.editor.stop()
    while window.commands["undo"].isEnabled():
        user.press("Ctrl+Z")
    undone = document.project()
    assert_array_equal(document.pixels, composed(photo(200, 260), opened.edits))
    assert (undone.frame, undone.adjustments, undone.steps) == (opened.frame, opened.adjustments, opened.steps)
    assert undone.marks.same_as(opened.marks)
    assert most_edits >= 3 and not caplog.records
    assert not [message for message in user.messages if "did not expect" in message]
