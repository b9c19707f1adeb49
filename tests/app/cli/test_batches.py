"""Pages, trees of folders, names that clash, and resuming."""

import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app.cli import main
from inpaint_core import Photo, inpaint, load_photo, restore_tone, save_photo
from inpaint_core.files.captioning import caption_of
from inpaint_core.files.masks import save_mask
from inpaint_core.finding.prints import FoundPrints
from tests.core.files.making import SUFFIXES
from tests.core.files.pdfs import image, pdf, text
from tests.core.files.test_pages import tiff_of
from tests.core.files.test_sidecars import sidecar
from tests.scenes import box_mask, photo, scan_of_two
from tests.sheets import back_of_print, rectangle

PICTURE = photo(48, 64)
MASK = box_mask((48, 64), 20, 20, 6, 6)
FILL = "--mask mask.png --method telea"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    save_mask(MASK, "mask.png")


def run(line):
    return main(line.split())


def put(*names, pixels=PICTURE):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        save_photo(Photo(pixels), name)


def written(folder="out"):
    """Each file with its identity, which changes if it is written again."""
    files = (path for path in sorted(Path(folder).rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}


def test_every_page_is_an_item_and_a_typed_letter_is_skipped(capsys):
    Path("in/a.tif").write_bytes(tiff_of((PICTURE, {}), (~PICTURE, {})))
    Path("in/b.pdf").write_bytes(pdf([image(PICTURE[::-1]), image(PICTURE)]))
    Path("in/letter.pdf").write_bytes(pdf([], [text()]))
    assert run(f"fill in {FILL} -o out") == 0
    assert list(written()) == ["a-p1.tif", "a-p2.tif", "b-p1.png", "b-p2.png"]
    assert_array_equal(load_photo("out/a-p2.tif").pixels, inpaint(~PICTURE, MASK, "telea"))
    printed = capsys.readouterr()
    assert "4 of 4 filled" in printed.out and printed.err == "Skipped, as a PDF with no scan in it: letter.pdf\n"


def test_the_prints_of_a_pdf_are_saved_and_a_damaged_page_fails_alone(capsys):
    scan, prints = scan_of_two()
    Path("a.pdf").write_bytes(pdf([image(scan, jpeg=True), image(scan, jpeg=True, data=b"\xff\xd8\xff")]))
    assert run("split a.pdf -o out") == 1
    assert list(written()) == ["a-p1-1.png", "a-p1-2.png"]
    assert np.abs(np.subtract(load_photo("out/a-p1-2.png").pixels.shape, prints[1].shape)).max() <= 3
    assert "1 failed: a.pdf, page 2" in capsys.readouterr().out


@pytest.mark.parametrize("command", [f"fill in {FILL}", "restore in --steps tone", "split in"])
def test_a_tree_keeps_its_shape_and_its_output_is_never_entered(command):
    put("in/a.png", "in/1950/a.png", "in/1950/june/b.jpg", "in/Restored/old.png")
    for _ in range(2):
        assert run(f"{command} -o in/done --recursive --overwrite") == 0
        assert set(written("in/done")) == {"a.png", "1950/a.png", "1950/june/b.jpg"}


def test_several_trees_stay_apart_and_masks_follow_the_shape():
    put("in/a.png", "more/box/a.png")
    assert run("restore in more --steps tone -o out --recursive") == 0
    assert list(written()) == ["in/a.png", "more/box/a.png"]
    put("more/masks/box/a.png", pixels=MASK * np.uint8(255))
    assert run("fill more --mask more/masks --method telea -o filled --recursive") == 0
    assert list(written("filled")) == ["box/a.png"]


def test_names_that_a_disk_may_take_for_one_are_kept_apart():
    names = ["Été.tif", "e\u0301te\u0301.jpg", "été.png"]
    for level, name in enumerate(names):
        put(f"in/{name}", pixels=np.full((48, 64), 100 * level, np.uint8))
    assert run(f"fill in {FILL} -o out --format png") == 0
    levels = {name: load_photo(f"out/{name}").pixels[0, 0] for name in written()}
    assert levels == {"été.png": 200, "e\u0301te\u0301 (2).png": 100, "Été (3).png": 0}


def test_no_result_replaces_another_photo_of_the_batch():
    put("in/a.tif", "in/a.jpg")
    put("in/in/a.jpg", pixels=~PICTURE)
    assert run(f"fill in {FILL} -o . --recursive --overwrite") == 0
    assert np.abs(load_photo("in/a.jpg").pixels - PICTURE.astype(int)).mean() < 10
    assert Path("in/a (2).jpg").exists()


def test_a_file_that_another_program_writes_meanwhile_is_kept(monkeypatch, capsys):
    put("in/a.png")
    encode = "inpaint_core.files.formats.Format.write"
    monkeypatch.setattr(encode, lambda *_: Path("out/a.png").write_text("theirs") and b"ours")
    assert run(f"fill in {FILL} -o out") == 1
    assert Path("out/a.png").read_text() == "theirs" and "exists already" in capsys.readouterr().err


@pytest.mark.skipif(os.name == "nt", reason="Windows limits the whole path.")
def test_the_longest_name_gets_its_prints():
    put(f"in/{'a' * 251}.png", pixels=scan_of_two()[0])
    assert run("split in -o out") == 0
    assert [name[-6:] for name in written()] == ["-1.png", "-2.png"]


def test_restore_writes_the_file_that_is_named_with_its_sidecars_caption(capsys):
    put("a.png", pixels=(faded := PICTURE // 2 + 90))
    Path("a.xmp").write_bytes(sidecar("At the lake").encode())
    assert run("restore a.png -o b.tif --steps tone") == 0
    assert_array_equal(load_photo("b.tif").pixels, restore_tone(faded))
    assert caption_of(load_photo("b.tif")).text == "At the lake"
    assert run("restore a.png -o b.bmp") == 1 and not Path("b.bmp").exists()


def test_a_doubtful_sheet_is_saved_whole_with_a_notice(monkeypatch, capsys):
    doubtful = FoundPrints([rectangle(16, 24, 20, 30), rectangle(48, 24, 20, 30)], [0.5, 0.5], is_sure=False)
    monkeypatch.setattr("inpaint_core.restore.splitting.search_sheet", lambda _: doubtful)
    put("in/a.png")
    assert run("split in -o out") == 0
    assert_array_equal(load_photo("out/a.png").pixels, PICTURE)
    printed = capsys.readouterr()
    assert "0 of 1 split, 1 left whole" in printed.out and "a.png: Its prints are doubtful" in printed.err


def test_the_back_of_a_print_is_saved_as_it_is_with_a_notice(capsys):
    back = back_of_print(np.random.default_rng(0))
    Path("a.tif").write_bytes(tiff_of((photo() // 2 + 90, {}), (back, {})))
    assert run("restore a.tif -o b.png --steps tone") == 0
    assert_array_equal(load_photo("b-p2.png").pixels, back)
    printed = capsys.readouterr()
    assert "1 of 2 restored, 1 left as the back" in printed.out and "page 2: It looks like the back" in printed.err


def test_a_page_takes_its_own_mask_before_its_files():
    Path("in/a.tif").write_bytes(tiff_of((PICTURE, {}), (PICTURE, {})))
    put("masks/a.png", pixels=MASK * np.uint8(255))
    put("masks/a-p2.png", pixels=MASK[::-1, ::-1] * np.uint8(255))
    assert run("fill in --mask masks --method telea -o out") == 0
    for page, mask in enumerate((MASK, MASK[::-1, ::-1]), 1):
        assert_array_equal(load_photo(f"out/a-p{page}.tif").pixels, inpaint(PICTURE, mask, "telea"))


def test_resuming_does_only_the_print_that_is_missing(capsys):
    put("in/one.png", "in/two.png", pixels=scan_of_two()[0])
    assert run("split in -o out") == 0
    before, missing = written(), Path("out/two-2.png").read_bytes()
    Path("out/two-2.png").unlink()
    assert run("split in -o out --resume") == 0
    assert Path("out/two-2.png").read_bytes() == missing
    assert {name for name, file in written().items() if file != before[name]} == {"two-2.png"}
    assert "1 of 2 split, 1 done before" in capsys.readouterr().out


BREAKS = {
    "empty": lambda data: b"",
    "half": lambda data: data[: len(data) // 2],
    "nearly whole": lambda data: data[:-9],
    "zeros for its end": lambda data: data[: len(data) // 2].ljust(len(data), b"\0"),
}


@pytest.mark.parametrize("broken", BREAKS)
def test_a_half_written_file_never_counts_as_done(broken):
    put("in/whole.png", *(f"in/a.{suffix}" for suffix in SUFFIXES))
    assert run(f"fill in {FILL} -o out") == 0
    before = written()
    whole = {path: path.read_bytes() for path in Path("out").glob("a.*")}
    for path, data in whole.items():
        path.write_bytes(BREAKS[broken](data))
    Path("out/.lacuna-0123456789ab.tmp").touch()
    os.utime("out/.lacuna-0123456789ab.tmp", (0, 0))
    assert run(f"fill in {FILL} -o out --resume") == 0
    assert [path.name for path, data in whole.items() if path.read_bytes() != data] == []
    assert written().keys() == before.keys() and written()["whole.png"] == before["whole.png"]


@pytest.mark.parametrize("line", ["restore in -o in", "restore in/a.png -o in/a.png"])
def test_resuming_never_takes_an_original_for_a_result(line, capsys):
    put("in/a.png")
    assert run(f"{line} --resume --overwrite") == 1
    assert "cannot tell" in capsys.readouterr().err
