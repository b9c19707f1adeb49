import math
from pathlib import Path

import pytest

from inpaint_core.compare.running import Record
from inpaint_core.compare.scores import Scores
from inpaint_core.compare.summary import summarise
from inpaint_core.compare.tables import save_records, save_summary
from inpaint_core.compare.trial import Outside, Trial
from inpaint_core.project.recipe import Recipe
from tests.datasets import read_rows


def scored(recipe, psnr, perceptual=0.5):
    return Trial(recipe, scores=Scores(1, 1, 1, 1, psnr, 1, perceptual))


def test_a_summary_worked_out_by_hand():
    first, second = Recipe("telea"), Recipe("pyramid")
    records = [
        Record(Path("a"), [scored(first, 20, 0.1), scored(second, 30, 0.2)]),
        Record(Path("b"), [scored(first, math.inf, 0), scored(second, math.inf, 0)]),
        Record(Path("c"), [scored(first, 30, 0.2), Trial(second, error="It failed.")]),
    ]
    telea, pyramid = summarise(records)
    assert telea.measures["psnr_mask"] == (50, pytest.approx(1900**0.5), 2, False)
    assert pyramid.measures["psnr_mask"] == (65, pytest.approx(2450**0.5), 2, True)
    assert [each.measures["perceptual"].wins for each in (telea, pyramid)] == [3, 1]
    assert (pyramid.photos, pyramid.failed) == (2, 1) and "seconds" not in telea.measures


@pytest.mark.parametrize(
    ("name", "markdown", "latex"),
    [
        ("=a|b_c\nd", r"=a\|b\_c d", r"=a\textbar{}b\_c d"),
        ("[x](y) <b>", r"\[x\](y) \<b\>", r"{[}x{]}(y) \textless{}b\textgreater{}"),
        (r"\input{x} 5% & $--", r"\\input{x} 5% \& \$--", r"\textbackslash{}input\{x\} 5\% \& \$-{}-"),
    ],
)
def test_names_stay_text(tmp_path, name, markdown, latex):
    records = [Record(Path("@a\udcff.png"), [scored(Outside(name, path=Path()), 20)])]
    for suffix in ("csv", "md", "tex"):
        save_summary(records, tmp_path / f"summary.{suffix}")
    save_records(records, tmp_path / "rows.csv")
    assert (tmp_path / "summary.md").read_text("utf-8").splitlines()[2].startswith(f"| {markdown} | 1 | **20.00** |")
    assert (
        (tmp_path / "summary.tex").read_text("utf-8").splitlines()[5].startswith(rf"{latex} & 1 & \textbf{{20.00}} &")
    )
    assert read_rows(tmp_path / "summary.csv")[0]["method"] == "'" * name.startswith("=") + name
    assert read_rows(tmp_path / "rows.csv")[0]["photo"] == "'@a?.png"
