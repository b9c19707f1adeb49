"""Opening the window that compares methods on a folder."""

from PySide6.QtWidgets import QWidget

from app.compare.folder.window import FolderWindow
from app.jobs.kernels import Kernels
from app.preferences import Preferences
from app.ui.commands import Commands
from app.window.session import Session
from inpaint_core.compare.trial import Outside


def compare_folder(
    parent: QWidget, kernels: Kernels, preferences: Preferences, commands: Commands, session: Session | None
) -> None:
    """There is only one. It proposes the open photo's folder, and the methods of its panes."""
    window = parent.findChild(FolderWindow) or FolderWindow(parent, kernels, preferences, commands)
    photo = session.document.path if session else None
    recipes = session.comparison.grid.recipes if session and session.comparison else []
    window.propose(photo.parent if photo else None, [each for each in recipes if not isinstance(each, Outside)])
