"""Writing a file that must not replace another."""

import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from inpaint_core import InpaintError
from inpaint_core.files.atomic import NameTakenError, creating, with_ending, write_new


@pytest.fixture(params=["links", "no links"])
def folder(request, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "not permitted")

    if request.param == "no links":
        monkeypatch.setattr(os, "link", refuse)
    return tmp_path


def test_a_file_that_appears_during_the_writing_is_not_replaced(folder):
    with pytest.raises(NameTakenError), creating(folder / "a.jpg") as file:
        file.write(b"ours")
        assert not (folder / "a.jpg").exists()
        (folder / "a.jpg").write_bytes(b"theirs")
    assert [path.read_bytes() for path in folder.iterdir()] == [b"theirs"]


def test_a_failure_leaves_nothing(folder):
    with pytest.raises(InpaintError, match="disk is full"), creating(folder / "a.jpg") as file:
        file.write(b"half")
        raise OSError(errno.ENOSPC, "")
    assert not list(folder.iterdir())


def test_writers_of_one_name_each_get_their_own(folder):
    with ThreadPoolExecutor(8) as pool:
        paths = list(pool.map(lambda number: write_new(folder / "a.jpg", bytes([number])), range(8)))
    assert [path.read_bytes()[0] for path in paths] == list(range(8))
    assert {path.name for path in folder.iterdir()} == {"a.jpg", *(f"a ({number}).jpg" for number in range(2, 9))}


@pytest.mark.skipif(os.name == "nt", reason="Windows limits the whole path.")
def test_the_longest_names_work_and_stay_apart(folder):
    one, other = (folder / f"{'é' * 125}{letter}.jpg" for letter in "ab")
    assert write_new(one, b"1") == one
    assert write_new(one, b"2").name.endswith(" (2).jpg")
    assert with_ending(one, "-1") != with_ending(other, "-1")
