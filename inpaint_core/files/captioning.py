"""Reading a caption from a photo's tags, and writing it to XMP, IPTC and EXIF alike, since programs differ in which
they read."""

import re
from collections.abc import Sequence
from dataclasses import replace

from inpaint_core.files.caption import Caption, first_day
from inpaint_core.files.photo import Metadata, Photo
from inpaint_core.files.tags import exif as exif_tags
from inpaint_core.files.tags import iptc, photoshop, xmp
from inpaint_core.files.tags.exif import Exif
from inpaint_core.files.tags.properties import Properties

DATES = ("photoshop:DateCreated", "exif:DateTimeOriginal")
_SCAN_DATES = ("exif:DateTimeDigitized", "xmp:CreateDate")
_CHANGE_DATES = ("xmp:ModifyDate", "xmp:MetadataDate", "tiff:DateTime")
_PEOPLE = "Iptc4xmpExt:PersonInImage"
_PEOPLE_TREES = {"digiKam:TagsList": ("Seq", "People/"), "lr:hierarchicalSubject": ("Bag", "People|")}
_MOMENT = re.compile(
    r"([0-9]{4})(?:[-:/]?([0-9]{2})(?:[-:/]?([0-9]{2}))?)?"
    r"(?:[T ]([0-9]{2}:[0-9]{2})(:[0-9]{2})?[.0-9]*(Z|[-+][0-9]{2}:?[0-9]{2})?)?"
)
_NOON = "12:00:00"  # No time zone moves it into the year before.
_LONGEST_IN_EXIF = 2000


def caption_of(photo: Photo) -> Caption:
    """What the photo's tags say. XMP counts before IPTC and EXIF."""
    metadata = photo.metadata
    properties = Properties(metadata.xmp)
    exif = Exif(metadata.exif)
    texts = [*properties.values("dc:description"), *iptc.values(metadata.iptc, iptc.CAPTION)]
    texts += [exif.text(exif_tags.DESCRIPTION), metadata.text.get("Description", "")]
    moments = [value for name in DATES for value in properties.values(name)]
    moments += [exif.text(exif_tags.TAKEN), *iptc.values(metadata.iptc, iptc.DATE)]
    return Caption(
        next(filter(None, texts), None),
        tuple(properties.values(_PEOPLE)) or None,
        next(filter(None, map(date_in, moments)), None),
    )


def captioned(photo: Photo, caption: Caption) -> Photo:
    """The photo with the fields that `caption` states written into its tags. The pixels are shared."""
    metadata = photo.metadata
    if caption.text is not None:
        metadata = with_text(metadata, caption.text)
    if caption.people is not None:
        metadata = _with_people(metadata, caption.people)
    if caption.date is not None:
        metadata = with_moment(metadata, caption.date)
    return replace(photo, metadata=metadata) if caption else photo


def date_in(moment: str) -> str:
    """The date as a `Caption` holds it, from XMP's, EXIF's or IPTC's way of writing one; empty if there is none."""
    found = _MOMENT.fullmatch(moment.strip())
    date = re.sub("-00.*", "", "-".join(filter(None, found.groups()[:3]))) if found else ""
    return date if first_day(date) else ""


def with_text(metadata: Metadata, text: str) -> Metadata:
    text = xmp.writable(text).strip()
    properties = Properties(metadata.xmp)
    if (properties.first("dc:description") or "") != text:  # Otherwise its translations still hold.
        properties.set("dc:description", "Alt", [text] if text else [])
    properties.remove("tiff:ImageDescription")
    exif = Exif(metadata.exif)
    exif.set_text(exif_tags.DESCRIPTION, text[:_LONGEST_IN_EXIF])
    metadata = replace(metadata, text={key: words for key, words in metadata.text.items() if key != "Description"})
    return _with_tags(metadata, properties, exif, {iptc.CAPTION: [text]})


def with_keywords(metadata: Metadata, keywords: Sequence[str]) -> Metadata:
    keywords = list(dict.fromkeys(keywords))
    properties = Properties(metadata.xmp)
    properties.set("dc:subject", "Bag", keywords)
    return _with_tags(metadata, properties, Exif(metadata.exif), {iptc.KEYWORDS: keywords})


def _with_people(metadata: Metadata, people: Sequence[str]) -> Metadata:
    """Apple Photos reads no names but keywords, and digiKam files them under People."""
    names = list(dict.fromkeys(filter(None, (xmp.writable(name).strip() for name in people))))
    properties = Properties(metadata.xmp)
    former = properties.values(_PEOPLE)
    keywords = properties.values("dc:subject") or iptc.values(metadata.iptc, iptc.KEYWORDS)
    keywords = [word for word in keywords if word not in former]
    properties.set(_PEOPLE, "Bag", names)
    for tree, (kind, branch) in _PEOPLE_TREES.items():
        # A program that finds a tree ignores the plain keywords, so a new tree begins with them.
        tags = properties.values(tree) or keywords * bool(names)
        tags = [tag for tag in tags if tag not in (branch + name for name in former)]
        properties.set(tree, kind, list(dict.fromkeys([*tags, *(branch + name for name in names)])))
    return with_keywords(replace(metadata, xmp=properties.to_bytes()), [*keywords, *names])


def with_moment(metadata: Metadata, moment: str) -> Metadata:
    """`moment` is a date, perhaps with a time; empty removes it. For a partial one, EXIF and IPTC get its first day."""
    date = date_in(moment)
    day = first_day(date)
    found = _MOMENT.fullmatch(moment.strip())
    minutes, seconds, zone = found.groups("")[3:] if found and len(date) == len("1952-06-14") else ("", "", "")
    zone = "+00:00" if zone == "Z" else zone and f"{zone[:3]}:{zone[-2:]}"
    time = minutes + (seconds or ":00") if minutes else _NOON
    properties = Properties(metadata.xmp)
    exif = Exif(metadata.exif)
    properties.set(DATES[0], "", [f"{date}T{time}{zone}" if minutes else date] if day else [])
    properties.set(DATES[1], "", [f"{day}T{time}{zone}"] if day else [])
    exif.set_text(exif_tags.TAKEN, _in_exif(f"{day} {time}") if day else "")
    exif.set_text(exif_tags.TAKEN_ZONE, zone)
    exif.set_text(exif_tags.TAKEN_FRACTION, "")
    fields = {
        iptc.DATE: [day.isoformat().replace("-", "")] if day else [],
        iptc.TIME: [(time + zone).replace(":", "")] if minutes else [],
    }
    if day:
        _state_scan_date_once(properties, exif)
        fields |= {iptc.SCAN_DATE: [], iptc.SCAN_TIME: []}
    text = {key: words for key, words in metadata.text.items() if key != "Creation Time"}
    return _with_tags(replace(metadata, text=text), properties, exif, fields)


def _state_scan_date_once(properties: Properties, exif: Exif) -> None:
    """digiKam believes the date that the tags repeat, and scanners write theirs to all of them."""
    stated = (properties.first(*_SCAN_DATES) or "").replace("T", " ")[: len("2020-01-01 12:00:00")]
    scanned = exif.text(exif_tags.DIGITISED) or exif.text(exif_tags.CHANGED) or _in_exif(stated)
    exif.set_text(exif_tags.DIGITISED, scanned if len(scanned) == len("2020:01:01 12:00:00") else "")
    exif.set_text(exif_tags.CHANGED, "")
    properties.remove(*_SCAN_DATES, *_CHANGE_DATES)


def _in_exif(moment: str) -> str:
    return moment.replace("-", ":")


def _with_tags(metadata: Metadata, properties: Properties, exif: Exif, fields: dict[int, list[str]]) -> Metadata:
    return replace(
        metadata,
        xmp=properties.to_bytes(),
        exif=exif.to_bytes(),
        iptc=iptc.with_values(metadata.iptc, fields),
        photoshop=photoshop.without(metadata.photoshop, {photoshop.IPTC_DIGEST}),
    )
