"""A comparison's tables: a row a run as CSV, and the summary as CSV, Markdown or LaTeX."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from inpaint_core.base.errors import InpaintError
from inpaint_core.compare.escaping import for_latex, for_markdown, for_spreadsheet
from inpaint_core.compare.running import Record
from inpaint_core.compare.summary import MEASURES, Standing, Statistic, measure_of, summarise
from inpaint_core.compare.trial import Trial
from inpaint_core.files.atomic import PathLike, write_bytes

# Scripts may count on the places of the columns, so a new one goes at the end.
_FIGURES = ("seconds", "mse", "psnr", "ssim", "mse_mask", "psnr_mask", "ssim_mask")
_COLUMNS = ("method", "parameters", "seed", *_FIGURES, "error", "perceptual")


class Column(NamedTuple):
    measure: str
    heading: str
    digits: int


REPORTED = (
    Column("psnr_mask", "Mask PSNR", 2),
    Column("ssim_mask", "Mask SSIM", 3),
    Column("perceptual", "Perceptual", 3),
    Column("seconds", "Seconds", 3),
)
"""The measures of a table that is meant to be read."""
LEGEND = "Mean ± standard deviation, with the best mean in bold. For Perceptual and Seconds, lower is better."


def save_table(trials: Sequence[Trial], path: PathLike) -> None:
    """Without a truth the scores are empty."""
    _write(path, _csv([_COLUMNS, *map(_cells, trials)]))


def save_records(records: Sequence[Record], path: PathLike) -> None:
    rows = [(record.photo.name, *_cells(trial)) for record in records for trial in record.trials]
    _write(path, _csv([("photo", *_COLUMNS), *rows]))


def save_summary(records: Sequence[Record], path: PathLike) -> None:
    """In the format of the suffix."""
    write = SUMMARY_FORMATS.get(Path(path).suffix.lower())
    if not write:
        raise InpaintError(f"Cannot save {Path(path).name}: a summary's suffix must be .csv, .md or .tex.")
    _write(path, write(summarise(records)))


def readable(
    standings: Sequence[Standing], text: Callable[[str], str] = str, bold: str = "{}", plus_minus: str = "±"
) -> list[list[str]]:
    """The summary's headings and rows. `text` escapes a name."""
    columns = [each for each in REPORTED if any(each.measure in standing.measures for standing in standings)]
    rows = [["Method", "Photos", *(heading for each in columns for heading in (each.heading, "Wins"))]]
    for standing in standings:
        count = f"{standing.photos} of {standing.photos + standing.failed}" if standing.failed else str(standing.photos)
        row = [text(standing.trial.title), count]
        for measure, _, digits in columns:
            if found := standing.measures.get(measure):
                figure = f" {plus_minus} ".join(f"{value:.{digits}f}" for value in found[:2] if value is not None)
                row += [bold.format(figure) if found.best else figure, str(found.wins)]
            else:
                row += ["", ""]
        rows.append(row)
    return rows


def _summary_csv(standings: Sequence[Standing]) -> str:
    parts = "mean", "sd", "wins"
    rows: list[Sequence[object]] = [
        ["method", "parameters", "photos", "failed", *(f"{measure}_{part}" for measure in MEASURES for part in parts)]
    ]
    for trial, photos, failed, measures in standings:
        figures = [figure for measure in MEASURES for figure in _figures(measures.get(measure))]
        rows.append([trial.recipe.method, trial.recipe.settings, photos, failed, *figures])
    return _csv(rows)


def _figures(statistic: Statistic | None) -> Sequence[float | None]:
    return statistic[:3] if statistic else (None, None, None)


def _summary_markdown(standings: Sequence[Standing]) -> str:
    headings, *rows = readable(standings, for_markdown, "**{}**")
    rule = ["---", *["--:"] * (len(headings) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (headings, rule, *rows)) + f"\n{LEGEND}\n"


def _summary_latex(standings: Sequence[Standing]) -> str:
    """A bare tabular, which needs no package."""
    table = readable(standings, for_latex, r"\textbf{{{}}}", r"$\pm$")
    headings, *rows = (" & ".join(row) + r" \\" for row in table)
    begin = rf"\begin{{tabular}}{{l{'r' * (len(table[0]) - 1)}}}"
    lines = f"% {LEGEND.replace('±', '+-')}", begin, r"\hline", headings, r"\hline", *rows, r"\hline", r"\end{tabular}"
    return "\n".join(lines) + "\n"


SUMMARY_FORMATS = {".csv": _summary_csv, ".md": _summary_markdown, ".tex": _summary_latex}


def _cells(trial: Trial) -> list[object]:
    recipe = trial.recipe
    seed = None if trial.outside else recipe.seed
    figures = [measure_of(trial, measure) for measure in _FIGURES]
    return [recipe.method, recipe.settings, seed, *figures, trial.error, measure_of(trial, "perceptual")]


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([map(_csv_cell, row) for row in rows])
    return text.getvalue()


def _csv_cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.8g}"
    return for_spreadsheet(value) if isinstance(value, str) else value


def _write(path: PathLike, text: str) -> None:
    write_bytes(path, text.encode(errors="replace"))  # A file's name need not be valid Unicode.
