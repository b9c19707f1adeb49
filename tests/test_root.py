from pathlib import Path

ROOT = Path(__file__).parent.parent
ALLOWED = {".gitattributes", ".gitignore", "LICENSE", "README.md", "constraints.txt", "pyproject.toml"}
MADE_BY_TOOLS = {".git", ".coverage", ".DS_Store"}


def test_no_stray_file_lies_at_the_root():
    assert {path.name for path in ROOT.iterdir() if path.is_file()} - MADE_BY_TOOLS == ALLOWED
