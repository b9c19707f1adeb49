"""Dates as people type them."""

import datetime
import re

from PySide6.QtCore import QLocale

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.caption import first_day

_FIRST_PHOTO = 1826
_ADVICE = "Write it like 1952, June 1952 or 14 June 1952."
_FILLERS = {"st", "nd", "rd", "th", "of", "the", "de", "年", "月", "日"}


def date_from(typed: str) -> str:
    """As a `Caption` holds it. Raises `InpaintError` rather than guess between a day and a month, or a century."""
    words = [word for word in re.findall(r"\d+|[^\W\d_]+", typed.casefold()) if word not in _FILLERS]
    years = [word for word in words if word.isdecimal() and len(word) == 4]
    if len(years) != 1 or len(words) > 3 or any(len(word) > 4 and word.isdecimal() for word in words):
        raise InpaintError(_ADVICE)
    year = int(years[0])
    numbers = [int(word) for word in words if word.isdecimal() and word != years[0]]
    months = [_month(word) for word in words if not word.isdecimal()]
    if len(months) > 1:
        raise InpaintError(_ADVICE)
    if len(numbers) == 2 and words[0] != years[0]:
        numbers = _month_first(numbers[0], numbers[1], day_first="." in typed)
    date = "-".join([f"{year:04}", *(f"{number:02}" for number in months + numbers)])
    day = first_day(date)
    if day is None:
        raise InpaintError("There is no such date.")
    if year < _FIRST_PHOTO or day > datetime.date.today():
        raise InpaintError(f"No photo was taken in {in_words(date[:7])}.")
    return date


def in_words(date: str) -> str:
    """From 1952-06-14 to 14 June 1952."""
    year, month, day = [*date.split("-"), "", ""][:3]
    return " ".join(filter(None, (day.lstrip("0"), month and QLocale.c().monthName(int(month)), year)))


def _month(word: str) -> int:
    """In English or the system's language, whole or shortened."""
    for locale in (QLocale.c(), QLocale.system()):
        names = {month: (locale.monthName(month), locale.standaloneMonthName(month)) for month in range(1, 13)}
        fitting = [month for month in names if any(name.casefold().startswith(word) for name in names[month])]
        if len(fitting) == 1 and len(word) >= 3:
            return fitting[0]
    raise InpaintError(_ADVICE)


def _month_first(one: int, other: int, *, day_first: bool) -> list[int]:
    if one > 12 or (day_first and other <= 12):  # All who write dates with dots put the day first.
        return [other, one]
    if other > 12 or one == other:
        return [one, other]
    raise InpaintError("Either number could be the month. Write its name, as in 14 June 1952.")
