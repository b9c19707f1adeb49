"""fill --find-cracks, split, restore and render."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app.cli import main
from inpaint_core import Photo, find_cracks, load_photo, restore_tone, save_photo
from inpaint_core.base.area import dilated
from tests.scenes import cracked, photo, scan_of_two


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return main(line.split())


@pytest.mark.parametrize(
    ("line", "shading"), [("fill a.png --find-cracks -o out/a.png", 0), ("restore a.png --steps cracks -o out", 20)]
)
def test_cracks_are_mended_and_nothing_else_changes(line, shading):
    """Restoring also evens out a fold's shading, as far as this many pixels from the crack."""
    clean, damaged, path = cracked()
    save_photo(Photo(damaged), "a.png")
    Path("out").mkdir()
    assert run(line) == 0
    result, sound = load_photo("out/a.png").pixels, ~find_cracks(damaged)
    assert np.abs(result.astype(int) - clean)[path[:, 1], path[:, 0]].mean() < 15
    far = ~dilated(~sound, shading)
    assert_array_equal(result[far], damaged[far])
    assert np.abs(result.astype(int) - damaged)[sound].mean() < 0.2


@pytest.mark.parametrize(
    "line", ["fill a.png -o b.png", "fill a.png --mask m.png --find-cracks -o b.png", "restore a.png -o b --steps glue"]
)
def test_a_wrong_command_line_ends_with_status_2(line):
    with pytest.raises(SystemExit) as end:
        run(line)
    assert end.value.code == 2


def test_restore_tones_as_the_library_does_and_replaces_no_original(capsys):
    save_photo(Photo(faded := np.uint8(photo() * (0.55, 0.45, 0.35) + (95, 75, 60))), "a.png")
    assert run("restore a.png --steps tone -o out") == 0
    assert_array_equal(load_photo("out/a.png").pixels, restore_tone(faded))
    assert run("restore a.png --steps tone -o .") == 1 and "--overwrite" in capsys.readouterr().err
    assert_array_equal(load_photo("a.png").pixels, faded)


def test_split_numbers_the_prints_and_never_saves_two_under_one_name(capsys):
    scan, prints = scan_of_two()
    save_photo(Photo(scan), "page.png")
    save_photo(Photo(photo()), "page-2.png")
    assert run("split page.png -o out") == 0
    for number, truth in enumerate(prints, 1):
        assert np.abs(np.subtract(load_photo(f"out/page-{number}.png").pixels.shape, truth.shape)).max() <= 3
    assert run("split . -o both --overwrite") == 0 and "page-print-1.png to page-print-2.png" in capsys.readouterr().err
    assert_array_equal(load_photo("both/page-2.png").pixels, photo())


def test_render_names_what_is_wrong_with_a_project(capsys):
    Path("a.lacuna").write_text("words")
    assert run("render a.lacuna -o out.png") == 1
    assert "a.lacuna: it is damaged" in capsys.readouterr().err and not Path("out.png").exists()
