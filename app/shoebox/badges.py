"""The sign on a photo's thumbnail."""

from typing import NamedTuple

from app.document.item import Item


class Badge(NamedTuple):
    sign: str
    colour: str
    meaning: str


def badge_of(item: Item) -> Badge | None:
    if item.problem or item.notice:
        return Badge("!", "#c93434", item.problem or item.notice)
    if item.about.prints:
        return Badge("–", "#6f7176", "Split into the prints that follow")
    if not item.included:
        return Badge("–", "#6f7176", "Left out of Restore All and Save All")
    if item.about.doubtful:
        return Badge("?", "#a36400", "Has something doubtful to review")
    if item.unsaved:
        return Badge("•", "#2563d4", "Changed, and not saved yet")
    return Badge("✓", "#227d44", "Saved") if item.about.saves else None
