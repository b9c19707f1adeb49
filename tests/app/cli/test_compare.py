import re
import shlex
import tomllib
from pathlib import Path

import numpy as np
import pytest

from app.cli import compare, main
from inpaint_core import Photo, inpaint, load_photo, save_photo
from tests.datasets import CLEAN, MASKS, darker, read_rows, write_dataset
from tests.scenes import photo, psnr

MANUAL = (Path(__file__).parents[3] / "docs" / "compare.md").read_text("utf-8")
FOLDER = "compare images --mask masks --truth truth --methods pyramid,telea -o out"
OLD_COLUMNS = "method,parameters,seed,seconds,mse,psnr,ssim,mse_mask,psnr_mask,ssim_mask,error"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_dataset(tmp_path)


def run(line):
    return main(shlex.split(line))


def test_a_folder_gives_a_row_a_photo_and_method_and_a_summary():
    assert run(FOLDER + " --result Theirs=theirs --csv out/rows.csv") == 0
    rows = read_rows(Path("out/rows.csv"))
    assert ",".join(rows[0]) == f"photo,{OLD_COLUMNS},perceptual"
    assert [(row["photo"], row["method"]) for row in rows] == [
        (f"{name}.png", method) for name in "abc" for method in ("pyramid", "telea", "Theirs")
    ]
    expected = [psnr(inpaint(CLEAN[name], mask, "telea")[mask], CLEAN[name][mask]) for name, mask in MASKS.items()]
    assert [float(row["psnr_mask"]) for row in rows[1::3]] == pytest.approx(expected)
    assert float(rows[2]["psnr"]) == pytest.approx(psnr(darker(CLEAN["a"]), CLEAN["a"])) and not rows[2]["seconds"]
    _, telea, theirs = read_rows(Path("out/summary.csv"))
    assert float(telea["psnr_mask_mean"]) == pytest.approx(np.mean(expected))
    assert float(telea["psnr_mask_sd"]) == pytest.approx(np.std(expected, ddof=1))
    assert [(row["ssim_mask_wins"], row["perceptual_wins"]) for row in (telea, theirs)] == [("0", "0"), ("3", "3")]
    assert all(
        f"{np.mean(expected):.2f} " in Path(f"out/summary.{suffix}").read_text("utf-8") for suffix in ("md", "tex")
    )
    assert load_photo("out/b.sheet.png").pixels.std() > 9


def test_it_goes_on_past_bad_files(capsys):
    Path("images/0.png").write_bytes(b"not a picture")
    Path("masks/a_mask.png").unlink()
    save_photo(Photo(photo(30, 40)), "theirs/b.png")
    assert run(FOLDER + " --result Theirs=theirs") == 1
    rows = read_rows(Path("out/scores.csv"))
    assert [bool(row["psnr"]) for row in rows] == [False] * 6 + [True, True, False] + [True] * 3
    assert "no mask named a" in rows[3]["error"] and "b.png, 40 x 30" in rows[8]["error"]
    assert [(row["photos"], row["failed"]) for row in read_rows(Path("out/summary.csv"))][1:] == [
        ("2", "2"),
        ("1", "3"),
    ]
    assert "0.png: failed" in capsys.readouterr().err


def test_practice_damage_is_a_photos_own_and_its_masks_are_kept():
    assert run("compare truth --damage hole --methods telea -o first") == 0
    Path("truth/a.tif").unlink()
    assert run("compare truth --mask first --truth truth --methods telea --csv again.csv") == 0
    assert run("compare truth --damage hole --methods telea --csv fewer.csv") == 0
    assert run("compare truth --damage hole --methods telea --csv other.csv --seed 1") == 0
    first, again, fewer, other = (
        [row["psnr_mask"] for row in read_rows(Path(name))]
        for name in ("first/scores.csv", "again.csv", "fewer.csv", "other.csv")
    )
    assert all(first) and first[1:] == again == fewer != other
    assert (load_photo("first/a.mask.png").pixels != load_photo("first/b.mask.png").pixels).any()


def test_masks_and_truths_may_lie_among_the_photos():
    for name in CLEAN:
        Path(f"masks/{name}_mask.png").rename(f"images/{name}_mask.png")
        Path(f"truth/{name}.tif").rename(f"images/{name}_gt.tif")
    for _ in range(2):
        assert run("compare images --mask images --truth images --methods telea -o images --overwrite") == 0
    rows = read_rows(Path("images/scores.csv"))
    assert [row["photo"] for row in rows] == ["a.png", "b.png", "c.png"] and float(rows[0]["psnr_mask"]) > 12
    Path("images/b_gt.tif").unlink()
    assert run("compare images --mask images --truth images --methods telea --csv fewer.csv") == 1
    assert "no truth named b" in read_rows(Path("fewer.csv"))[1]["error"]


def test_a_sheet_that_cannot_be_written_costs_no_score(capsys):
    Path("out/a.sheet.png").mkdir(parents=True)
    assert run(FOLDER + " --overwrite") == 1
    assert "Cannot save a.sheet.png" in capsys.readouterr().err
    assert [bool(row["psnr"]) for row in read_rows(Path("out/scores.csv"))] == [True] * 6


def test_after_ctrl_c_the_finished_photos_are_tabled(monkeypatch):
    def interrupted(case, trials, path):
        if case.path.stem == "b":
            raise KeyboardInterrupt

    monkeypatch.setattr(compare, "_save_sheet", interrupted)
    assert run(FOLDER) == 130
    assert [row["photo"] for row in read_rows(Path("out/scores.csv"))] == ["a.png"] * 2


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("--result telea=theirs", "used twice"),
        ("--result x=nowhere", "nowhere: it does not exist"),
        ("--csv out/summary.csv", "file of its own"),
        ("--csv images/a.png", "exists already"),
        ("-o sheet.png", "must be a folder"),
    ],
)
def test_a_wrong_request_is_refused_before_any_work(capsys, more, words):
    assert run(f"{FOLDER} {more}") == 1
    assert words in capsys.readouterr().err and not list(Path().glob("out/*"))


def test_one_photo_keeps_its_columns_and_takes_an_outside_result():
    line = "compare images/a.png --mask masks/a_mask.png --truth truth/a.tif -o sheet.png --csv table.csv"
    assert run(line + " --methods telea --result =1+1=theirs/a.png") == 0
    telea, theirs = read_rows(Path("table.csv"))
    assert ",".join(telea) == f"{OLD_COLUMNS},perceptual" and theirs["method"] == "'=1+1"
    assert float(theirs["perceptual"]) < float(telea["perceptual"])


def test_ones_own_methods_run_in_each_command_and_a_faulty_one_harms_nothing(plugins, capsys):
    plugins("def fill(image, mask): return image * 0 + 7", flat="fill", lost="absent")
    assert run("methods") == 0
    printed = capsys.readouterr()
    assert "flat: From another package" in printed.out and "The method lost cannot be loaded" in printed.err
    assert run("fill images/a.png --mask masks/a_mask.png --method flat -o flat.png") == 0
    assert (load_photo("flat.png").pixels[MASKS["a"]] == 7).all()
    assert run("compare images --mask masks --truth truth --methods lost,flat --csv rows.csv") == 1
    lost, flat, *_ = read_rows(Path("rows.csv"))
    assert "lost cannot be loaded" in lost["error"]
    assert float(flat["psnr_mask"]) == pytest.approx(psnr(CLEAN["a"][MASKS["a"]], 7))


def test_the_manuals_method_and_commands(plugins):
    source, project, lines = (re.search(f"```{kind}\n(.*?)```", MANUAL, re.S)[1] for kind in ("python", "toml", "sh"))
    assert len((source + project).splitlines()) == 10
    assert tomllib.loads(project)["project"]["entry-points"] == {"lacuna.methods": {"flat": "flat:fill"}}
    plugins(source, flat="fill")
    assert [run(line.removeprefix("lacuna-cli ")) for line in lines.splitlines()] == [0, 0, 0]
    assert [row["method"] for row in read_rows(Path("report/summary.csv"))] == ["pyramid", "flat", "LaMa"]
