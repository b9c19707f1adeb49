"""Listing a tree of folders."""

import contextlib
import os

import pytest

from inpaint_core import InpaintError
from inpaint_core.files.listing import list_tree


def made(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()
    return root


def photos(folder, **options):
    return [path.relative_to(folder).as_posix() for path in list_tree(folder, **options).photos]


def link(path, target):
    with contextlib.suppress(OSError):
        path.symlink_to(target, target.is_dir())
    if not path.is_symlink():  # Wine makes none, and says nothing.
        pytest.skip("This system allows no links.")


def test_a_tree_is_listed_as_a_file_manager_sorts_it(tmp_path):
    names = ["scan 2.jpg", "Scan 10.jpg", "z.pdf", "1950/b.tif", "1950/june/a.png", "box 9/a.png", "box 10/a.png"]
    made(tmp_path, *names, "notes.txt", "z.xmp", ".a.jpg", ".cache/a.jpg", "@eaDir/a.jpg", "Thumbs.db")
    assert photos(tmp_path) == names
    assert photos(tmp_path, recursive=False) == names[:3]
    assert list_tree(tmp_path).others == [tmp_path / "notes.txt"]


def test_lacunas_own_folders_are_entered_only_when_named(tmp_path):
    made(tmp_path, "a.jpg", "Restored/a.jpg", "b/Lacuna Edits/a.png", "b/restored/a.jpg", "b/out/c/a.jpg")
    assert photos(tmp_path, avoid=[tmp_path / "b/out"]) == ["a.jpg"]
    assert photos(tmp_path / "Restored") == ["a.jpg"]
    assert photos(tmp_path / "b/out", avoid=[tmp_path, tmp_path / "b/out"]) == ["c/a.jpg"]


def test_links_are_followed_once_and_never_upwards_or_into_the_output(tmp_path):
    root = made(tmp_path, "in/z/a.jpg", "elsewhere/b.jpg", "beside/c.jpg", "out/z/a.jpg") / "in"
    link(root / "z/loop", root)
    link(root / "a second name", root / "z")
    link(root / "up", tmp_path)
    link(root / "more", tmp_path / "elsewhere")
    link(root / "results", tmp_path / "out/z")
    link(root / "result.jpg", tmp_path / "out/z/a.jpg")
    link(root / "itself", root / "itself")
    assert photos(root, avoid=[tmp_path / "out"]) == ["more/b.jpg", "z/a.jpg"]


def test_a_folder_that_cannot_be_read_is_named_and_the_rest_listed(tmp_path, monkeypatch):
    made(tmp_path, "locked/a.jpg", "open/a.jpg")
    scandir = os.scandir

    def refusing(folder):
        if folder.name == "locked":
            raise PermissionError(13, "denied")
        return scandir(folder)

    monkeypatch.setattr(os, "scandir", refusing)
    assert photos(tmp_path) == ["open/a.jpg"]
    assert "locked: permission is denied" in list_tree(tmp_path).problems[0]
    with pytest.raises(InpaintError, match="permission is denied"):
        list_tree(tmp_path / "locked")
