from app.panels.models_dialog import ModelsDialog
from inpaint_core.models import store
from inpaint_core.models.catalogue import LAMA
from tests.app.user import wait_for


def row_of(user):
    user.window.commands["models"].trigger()
    return user.window.findChild(ModelsDialog).rows[LAMA]


def test_a_downloaded_method_can_be_used_until_it_is_removed(user, hub):
    row = row_of(user)
    user.click("Download", row)
    wait_for(lambda: row.state.text() == "Installed")
    row.window().close()
    user.choose_method("lama")
    user.drag((60, 60), (90, 64))
    user.fill()
    assert user.document.edits[0].attempt.recipe.method == "lama"
    user.click("Remove", row_of(user))
    assert user.editor.method.method == "auto" and user.editor.method.methods.findData("lama") < 0
    row.window().close()


def test_a_download_can_be_cancelled_and_a_failure_is_named(user, hub):
    hub.troubles = ["silence", 403, 403]
    row = row_of(user)
    user.click("Download", row)
    wait_for(lambda: hub.requests)
    user.click("Cancel", row)
    user.click("Download", row)
    wait_for(row.problem.isVisible)
    assert "403" in row.problem.text()
    wait_for(lambda: not list(store.folder().iterdir()))
    row.window().close()
