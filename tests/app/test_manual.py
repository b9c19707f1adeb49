"""The manual's examples run, and its lists are whole."""

import re
import shlex
import sys
from pathlib import Path

import pytest

from app.cli import main
from app.window.help import shortcuts
from inpaint_core import METHODS, Photo, inpaint, load_photo, methods, save_photo
from inpaint_core.files.masks import save_mask
from inpaint_core.methods.parameters import describe
from inpaint_core.project.file import save_project
from inpaint_core.project.project import Project
from tests.scenes import box_mask, horizon, mixed_mask, photo

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("scans", "masks"):
        Path(folder).mkdir()
    for name in ("photo.jpg", "clean.png", "scans/a.jpg"):
        save_photo(Photo(photo()), name)
    for name in ("mask.png", "masks/a.png"):
        save_mask(mixed_mask((96, 128)), name)
    save_project(Project(load_photo("photo.jpg"), "photo.jpg"), "work.lacuna")


def test_the_python_example(files):
    (example,) = blocks("interface", "python")
    exec(example, {})
    assert (load_photo("restored.png").pixels != load_photo("photo.jpg").pixels)[40:70, 60:90].any()


@pytest.mark.parametrize("line", "".join(blocks("command-line", "sh")).splitlines())
def test_the_command_line_examples(files, line):
    words = shlex.split(line)[1:]
    try:
        assert main(words) == 0
    except SystemExit as end:
        assert end.code == 0
    assert "-o" not in words or Path(words[words.index("-o") + 1]).exists()


def test_the_example_method(monkeypatch):
    exec(blocks("architecture", "python")[0], names := {"__name__": __name__})
    monkeypatch.setattr(methods, "METHODS", {"average": names["AVERAGE"]})
    mask = box_mask((96, 128), 60, 44, 8, 8)
    assert (inpaint(horizon(), mask, "average", reach=20)[mask] == (120, 145, 130)).all()


@pytest.mark.parametrize("section", page("methods").split("\n## ")[1:], ids=lambda section: section.split()[0])
def test_a_methods_section_names_its_parameters(section):
    assert [name for name in describe(METHODS[section.split()[0]].parameters) if f"`{name}" not in section] == []


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS spells keys its own way")
def test_every_shortcut_is_listed(newcomer):
    _, *menus = shortcuts(newcomer.window).values()
    entries = [f"{text.rstrip('…')} `{keys}`" for menu in menus for text, keys in menu]
    assert len(entries) > 40
    assert [entry for entry in entries if entry not in page("shortcuts")] == []


@pytest.mark.parametrize("path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
