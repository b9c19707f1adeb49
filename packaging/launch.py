"""The entry point of both programs in the bundle."""

import sys
from pathlib import Path

from app import cli, main

sys.exit(cli.main() if Path(sys.executable).stem == "lacuna-cli" else main.main())
