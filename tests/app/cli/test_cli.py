import csv
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app import version
from app.cli import main
from inpaint_core import METHODS, Photo, inpaint, load_photo, save_photo
from inpaint_core.files.masks import save_mask
from tests.scenes import box_mask, dusty, mixed_mask, photo, psnr

MASK = mixed_mask((96, 128))


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("scans").mkdir()
    for name in ("photo.png", "scans/a.png", "scans/b.tif"):
        save_photo(Photo(photo()), name)
    save_mask(MASK, "mask.png")


def run(line):
    return main(line.split())


def test_fill_writes_what_the_engine_gives():
    assert run("fill photo.png --mask mask.png -o out.png --method exemplar --set patch_size=5 --set search=whole") == 0
    expected = inpaint(photo(), MASK, "exemplar", patch_size=5, search="whole")
    assert_array_equal(load_photo("out.png").pixels, expected)


def test_a_terminal_gets_a_progress_bar_and_the_same_pixels(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert run("fill photo.png --mask mask.png -o out.png") == 0
    assert "100%|" in capsys.readouterr().err
    assert_array_equal(load_photo("out.png").pixels, inpaint(photo(), MASK))


def test_find_damage_takes_the_place_of_a_mask():
    clean, dirty, _ = dusty()
    save_photo(Photo(dirty), "dusty.png")
    assert run("fill dusty.png --find-damage -o out.png") == 0
    assert psnr(load_photo("out.png").pixels, clean) > psnr(dirty, clean) + 5


def test_no_file_is_replaced_unless_told(capsys):
    assert run("fill photo.png --mask mask.png -o photo.png") == 1
    assert "--overwrite" in capsys.readouterr().err
    assert_array_equal(load_photo("photo.png").pixels, photo())
    assert run("fill photo.png --mask mask.png -o photo.png --overwrite") == 0
    assert_array_equal(load_photo("photo.png").pixels, inpaint(photo(), MASK))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("fill gone.png --mask mask.png -o out.png", "gone.png: it does not exist"),
        ("fill photo.png --mask mask.png -o out.xyz", "suffix"),
        ("fill photo.png --mask mask.png -o out.png --method magic", "Unknown method 'magic'"),
        ("fill photo.png --mask mask.png -o out.png --set grain=9", "grain must be"),
        ("fill photo.png --mask mask.png -o out.png --set grain", "KEY=VALUE"),
        ("fill photo.png --mask full.png -o out.png", "full"),
        ("fill photo.png --find-damage --sensitivity 3 -o out.png", "sensitivity"),
        ("fill scans --mask mask.png -o out.png", "must be a folder"),
        ("compare photo.png --mask mask.png -o out.png --methods auto,magic", "Unknown method 'magic'"),
        ("compare photo.png --mask mask.png -o out.png --truth small.png", "40 x 30"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(capsys, line, cause):
    save_mask(MASK | True, "full.png")
    save_photo(Photo(photo(30, 40)), "small.png")
    assert run(line) == 1
    printed = capsys.readouterr()
    assert cause in printed.err and "did not expect" not in printed.err
    assert not printed.out and not list(Path().glob("out*"))


def test_a_batch_goes_on_past_a_bad_file_and_sums_up(capsys):
    Path("scans/aa.jpg").write_text("not a photo")
    assert run("fill scans --mask mask.png -o done") == 1
    assert "2 of 3 filled, 1 failed: aa.jpg" in capsys.readouterr().out
    assert sorted(path.name for path in Path("done").iterdir()) == ["a.png", "b.tif"]
    assert_array_equal(load_photo("done/b.tif").pixels, inpaint(photo(), MASK))


@pytest.mark.parametrize(("folder", "ending"), [("masks", ".png"), ("scans", ".mask.png")])
def test_masks_are_matched_by_name(folder, ending):
    Path(folder).mkdir(exist_ok=True)
    masks = {"a": MASK, "b": box_mask(MASK.shape, 5, 5, 9, 9)}
    for name, mask in masks.items():
        save_mask(mask, f"{folder}/{name}{ending}")
    assert run(f"fill scans --mask {folder} -o done --format png") == 0
    for name, mask in masks.items():
        assert_array_equal(load_photo(f"done/{name}.png").pixels, inpaint(photo(), mask))


def test_a_batch_takes_photos_by_content_and_names_the_rest(capsys):
    for name in ("scan.001", "web.download", "carnival_mask.png", ".hidden.png"):
        os.link("photo.png", f"scans/{name}")
    Path("scans/1974").mkdir()
    for name, data in {"film.mov": b"\0\0\0\x14ftypqt  ", "notes.txt": b"Dear Anna", ".DS_Store": b"1"}.items():
        Path("scans", name).write_bytes(data)
    assert run("fill scans --mask mask.png -o done --method telea") == 0
    assert sorted(path.name for path in Path("done").iterdir()) == ["a.png", "b.tif", "scan.001.png", "web.png"]
    printed = capsys.readouterr()
    assert "4 of 4 filled" in printed.out
    skipped = ("a video: film.mov", "a folder: 1974", "notes.txt", "carnival_mask.png", ".hidden.png")
    assert all(words in printed.err for words in skipped) and "DS_Store" not in printed.err


def test_a_photo_with_an_empty_mask_is_not_counted_as_filled(capsys):
    Path("masks").mkdir()
    save_mask(MASK, "masks/a.png")
    save_mask(MASK & False, "masks/b.png")
    assert run("fill scans --mask masks -o done --method telea") == 0
    assert "1 of 2 filled, 1 saved unchanged, 0 failed" in capsys.readouterr().out


def test_wildcards_are_expanded_where_the_shell_does_not(capsys):
    Path("scans").rename("box[1]")
    assert run("fill box[1]/*.tif --mask mask.png -o done --method telea") == 0
    assert [path.name for path in Path("done").iterdir()] == ["b.tif"]
    assert run("fill *.heic --mask mask.png -o done") == 1
    assert "No file matches *.heic" in capsys.readouterr().err


def test_the_quality_can_be_chosen():
    for quality in (30, 90):
        assert run(f"fill photo.png --mask mask.png -o {quality}.jpg --method telea --quality {quality}") == 0
    assert Path("30.jpg").stat().st_size < Path("90.jpg").stat().st_size / 2
    with pytest.raises(SystemExit, match="2"):
        run("fill photo.png --mask mask.png -o out.jpg --quality 0")


def test_two_photos_are_not_saved_under_one_name(capsys):
    save_photo(Photo(255 - photo()), "a.png")
    assert run("fill scans/a.png a.png --mask mask.png -o done --overwrite") == 0
    assert_array_equal(load_photo("done/a (2).png").pixels, inpaint(255 - photo(), MASK))
    assert_array_equal(load_photo("done/a.png").pixels, inpaint(photo(), MASK))


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_leaves_no_half_written_file():
    for number in range(300):
        os.link("photo.png", f"scans/{number}.png")
    command = [sys.executable, "-c", "import app.cli; raise SystemExit(app.cli.main())"]
    with subprocess.Popen(
        [*command, "fill", "scans", "--mask", "mask.png", "-o", "done"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background shell ignores it.
    ) as child:
        while not list(Path().glob("done/*.png")) and child.poll() is None:
            time.sleep(0.01)
        child.send_signal(signal.SIGINT)
        assert "Traceback" not in child.communicate()[1]
    assert child.returncode == 130
    assert {load_photo(path).pixels.shape for path in Path("done").iterdir()} == {(96, 128, 3)}


def test_compare_writes_a_sheet_and_a_table():
    line = "compare photo.png --mask mask.png -o sheet.png --truth photo.png --csv table.csv"
    assert run(line + " --methods pyramid,exemplar:patch_size=5") == 0
    rows = list(csv.DictReader(Path("table.csv").read_text().splitlines()))
    assert [(row["method"], row["parameters"]) for row in rows] == [("pyramid", ""), ("exemplar", "patch_size=5")]
    result = inpaint(photo(), MASK, "pyramid")
    assert float(rows[0]["psnr"]) == pytest.approx(psnr(result, photo()))
    assert float(rows[0]["psnr_mask"]) == pytest.approx(psnr(result[MASK], photo()[MASK]))
    assert np.mean(load_photo("sheet.png").pixels < 250) > 0.5


def test_compare_without_a_truth_gives_no_score():
    assert run("compare photo.png --mask mask.png -o sheet.png --csv table.csv") == 0
    rows = list(csv.DictReader(Path("table.csv").read_text().splitlines()))
    assert {row["psnr"] + row["ssim"] + row["mse"] for row in rows} == {""}


def test_methods_help_and_version(capsys):
    run("methods")
    for flag in ("--help", "--version"):
        with pytest.raises(SystemExit):
            run(flag)
    printed = capsys.readouterr().out
    assert all(word in printed for word in (*METHODS, "patch_size=", "examples:", version()))
