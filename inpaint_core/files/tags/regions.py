"""Moving the tags that point at a place in the picture, such as faces, when the picture is turned or cut."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple
from xml.dom import minidom

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.files.tags import ifd, xmp
from inpaint_core.files.tags.exif import Exif

Size = tuple[int, int]
"""Width and height."""

_SUBJECT_AREA = 37396
_SUBJECT_LOCATION = 41492
_SIZE_NAMES = (("PixelXDimension", "PixelYDimension"), ("ImageWidth", "ImageLength"))


class CroppedOutError(Exception):
    """A region's centre lies outside the new picture."""


class Move(NamedTuple):
    matrix: Array
    """From the old picture's continuous coordinates to the new one's."""
    old: Size
    new: Size

    def shares(self, points: Array) -> Array:
        """N x 2 points in shares of the picture's sides, wherever they land."""
        with np.errstate(all="ignore"):
            moved = np.column_stack([points * self.old, np.ones(len(points))]) @ self.matrix.T
            return np.asarray(moved[:, :2] / moved[:, 2:] / self.new)

    def points(self, points: Array, relative: bool) -> Array:
        """A region's N x 2 corners, in pixels or, if `relative`, in shares of the sides; held inside the picture."""
        moved = self.shares(points if relative else points / self.old)
        if not np.isfinite(moved).all() or np.abs(moved.mean(axis=0) - 0.5).max() > 0.5:
            raise CroppedOutError
        return np.asarray(moved.clip(0, 1) * (1 if relative else self.new))

    def box(self, x: float, y: float, width: float, height: float, relative: bool) -> list[float]:
        corners = np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])
        moved = self.points(corners, relative)
        return [*moved.min(axis=0), *np.ptp(moved, axis=0)]

    def centred_box(self, x: float, y: float, width: float, height: float, relative: bool) -> list[float]:
        x, y, width, height = self.box(x - width / 2, y - height / 2, width, height, relative)
        return [x + width / 2, y + height / 2, width, height]

    def length(self, length: float, relative: bool) -> float:
        """A length with no direction. A relative one is a share of the width."""
        scale = float(np.sqrt(abs(np.linalg.det(self.matrix[:2, :2] / (self.matrix[2, 2] or 1)))))
        return length * scale * (self.old[0] / self.new[0] if relative else 1)


def move_subject(exif: Exif, move: Move) -> None:
    """EXIF's subject is a point, a circle or a box about its centre."""
    for tag in (_SUBJECT_AREA, _SUBJECT_LOCATION):
        values = ifd.numbers(exif.details.get(tag), exif.order)
        if not 2 <= len(values) <= 4:
            continue
        width, height = values[2:] if len(values) == 4 else (0, 0)
        try:
            moved = move.centred_box(values[0], values[1], width, height, relative=False)
        except CroppedOutError:
            del exif.details[tag]
            continue
        if len(values) == 3:
            moved[2] = move.length(values[2], relative=False)
        whole = [min(round(value), 0xFFFF) for value in moved[: len(values)]]
        exif.details[tag] = ifd.entry(ifd.SHORT, whole, exif.order)


def moved_regions(packet: bytes | None, move: Move) -> bytes | None:
    """XMP with its regions moved: those of the Metadata Working Group, ACDSee, Microsoft and IPTC."""
    wanted = packet and any(word in packet for word in (b"Region", b"PixelXDimension", b"ImageWidth"))
    document = xmp.parsed(packet) if packet and wanted else None
    if document is None:
        return packet
    for element in document.getElementsByTagName("*"):
        try:
            with contextlib.suppress(ValueError, KeyError):  # A region that is not made of numbers points nowhere.
                _move_fields(_Fields(element), move)
        except CroppedOutError:
            _remove_region(element)
    return xmp.serialised(document)


class _Fields:
    """An XMP structure's simple values by their local names. RDF writes them as attributes or as elements."""

    def __init__(self, element: minidom.Element) -> None:
        self.element = element
        self.nodes: dict[str | None, minidom.Attr | minidom.Text] = {}
        for name in element.attributes.keys():  # noqa: SIM118 - it is no dict
            self.nodes[name.rpartition(":")[2]] = element.attributes[name]
        for child in element.childNodes:
            if isinstance(child, minidom.Element) and isinstance(child.firstChild, minidom.Text):
                self.nodes[child.localName] = child.firstChild

    def has(self, *names: str) -> bool:
        return all(name in self.nodes for name in names)

    def text(self, name: str) -> str:
        return str(self.nodes[name].nodeValue).strip() if self.has(name) else ""

    def numbers(self, *names: str) -> list[float]:
        return [float(self.text(name) or 0) for name in names]

    def put(self, names: tuple[str, ...], values: "list[float] | Size") -> None:
        for name, value in zip(names, values, strict=True):
            if self.has(name):
                self.nodes[name].nodeValue = _decimal(value)


def _decimal(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")


def _lineage(element: minidom.Element) -> Iterator[minidom.Element]:
    node: object = element
    while isinstance(node, minidom.Element):
        yield node
        node = node.parentNode


def _move_fields(fields: _Fields, move: Move) -> None:
    within = {node.localName for node in _lineage(fields.element)}
    if "AppliedToDimensions" in within:
        fields.put(("w", "h"), move.new)
    elif "Regions" in within and fields.has("x", "y"):
        _move_area(fields, move)
    elif "RegionInfo" in within and fields.has("Rectangle"):
        x, y, width, height = map(float, fields.text("Rectangle").split(","))
        fields.nodes["Rectangle"].nodeValue = ", ".join(map(_decimal, move.box(x, y, width, height, relative=True)))
    elif fields.has("rbShape"):
        _move_boundary(fields, move)
    for names in _SIZE_NAMES:
        if fields.has(*names):
            fields.put(names, move.new)


def _move_area(fields: _Fields, move: Move) -> None:
    relative = fields.text("unit") != "pixel"
    x, y, width, height, diameter = fields.numbers("x", "y", "w", "h", "d")
    fields.put(("x", "y", "w", "h"), move.centred_box(x, y, width, height, relative))
    # A diameter is a share of the shorter side.
    fields.put(("d",), [move.length(diameter, False) * (min(move.old) / min(move.new) if relative else 1)])


def _move_boundary(fields: _Fields, move: Move) -> None:
    relative = fields.text("rbUnit") != "pixel"
    if fields.text("rbShape") == "polygon":
        inside = map(_Fields, fields.element.getElementsByTagName("*"))
        if corners := [corner for corner in inside if corner.has("rbX", "rbY")]:
            points = np.array([corner.numbers("rbX", "rbY") for corner in corners])
            for corner, point in zip(corners, move.points(points, relative), strict=True):
                corner.put(("rbX", "rbY"), list(point))
        return
    x, y, width, height, radius = fields.numbers("rbX", "rbY", "rbW", "rbH", "rbRx")
    fields.put(("rbX", "rbY", "rbW", "rbH"), move.box(x, y, width, height, relative))
    fields.put(("rbRx",), [move.length(radius, relative)])


def _remove_region(element: minidom.Element) -> None:
    item = next((node for node in _lineage(element) if node.localName == "li"), element)
    if item.parentNode:
        item.parentNode.removeChild(item)
