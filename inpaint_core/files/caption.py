"""What a photo shows, who is in it, and when it was taken."""

import datetime
import re
from dataclasses import asdict, dataclass
from typing import Any

from inpaint_core.base.errors import InpaintError

_ISO_DATE = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?")


@dataclass(frozen=True)
class Caption:
    """A field that is None says nothing, so writing it leaves the photo's own. An empty one removes the photo's."""

    text: str | None = None
    people: tuple[str, ...] | None = None
    date: str | None = None
    """Such as "1952", "1952-06" or "1952-06-14"."""

    def __post_init__(self) -> None:
        if self.date and not first_day(self.date):
            raise InpaintError(f"{self.date!r} is not a date such as 1952, 1952-06 or 1952-06-14.")

    def __bool__(self) -> bool:
        return bool(self.to_json())

    def __or__(self, other: "Caption") -> "Caption":
        """With the fields that `other` states in place of these."""
        return Caption.from_json(self.to_json() | other.to_json())

    def to_json(self) -> dict[str, Any]:
        fields = {name: value for name, value in asdict(self).items() if value is not None}
        return fields if self.people is None else fields | {"people": list(self.people)}

    @classmethod
    def from_json(cls, value: Any) -> "Caption":
        match {"text": None, "people": None, "date": None} | value if isinstance(value, dict) else value:
            case None:
                return cls()
            case {"text": str() | None as text, "people": list() | None as people, "date": str() | None as date}:
                if all(isinstance(name, str) for name in people or ()):
                    return cls(text, None if people is None else tuple(people), date)
        raise InpaintError("A caption must be a text, a list of names and a date.")


def first_day(date: str) -> datetime.date | None:
    """Of the year, month or day that `date` names; None if it names none."""
    found = _ISO_DATE.fullmatch(date)
    try:
        return datetime.date(*(int(part or 1) for part in found.groups())) if found else None
    except ValueError:
        return None
