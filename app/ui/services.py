"""What lasts as long as the window, and every page needs."""

from typing import NamedTuple

from app.jobs.installer import Installer
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.preferences import Preferences
from app.ui.commands import Commands


class Services(NamedTuple):
    preferences: Preferences
    commands: Commands
    kernels: Kernels
    pace: Pace
    installer: Installer
