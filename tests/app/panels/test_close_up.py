from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.app.user import LEFT, wait_for


def test_a_subband_is_enlarged_and_follows_the_fill(user):
    user.choose_method("wavelet")
    user.window.pace.set_rate(0)
    user.drag((60, 60), (90, 70))
    user.click("Fill")
    strip = user.editor.strip
    wait_for(lambda: len(strip.parts.pictures) == 4 or user.window.pace.step())
    QTest.mouseClick(strip.parts, LEFT, pos=strip.parts.places()[1].center())
    close_up = strip.close_up
    ((index, place),) = close_up.places().items()
    assert close_up.isVisible() and index == 1 and place.width() > 400
    QTest.keyClick(close_up, Qt.Key.Key_Space)
    assert [place.width() > 200 for place in close_up.places().values()] == [True] * 4
    before = close_up.grab().toImage()
    wait_for(lambda: close_up.grab().toImage() != before or user.window.pace.step())
    QTest.keyClick(close_up, Qt.Key.Key_Escape)
    assert not close_up.isVisible() and user.editor.filler.job
