"""XMP without previews, and as the carrier of PNG text in formats that have no place for it."""

import json
import re
from collections.abc import Callable
from xml.dom import minidom
from xml.parsers.expat import ExpatError

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_OURS = "urn:lacuna-inpaint:1"
_EMPTY = f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{_RDF}"/></x:xmpmeta>'.encode()
# Embedded pictures, and pointers to pictures appended to the file, which a saved copy does not have.
_PREVIEWS = re.compile(
    r"Thumbnails|GImg:|GImage:|GDepth:|Container:|hdrgm:|HDRGainMap|MotionPhoto|MicroVideo|HasExtendedXMP|hdrp_makernote"
)
_LOCATION = re.compile(
    r":(GPS|Gps|Location|Sublocation|City|State\b|ProvinceState|Country)|Latitude|Longt?itude|Altitude"
)


def cleaned(packet: bytes | None, orientation: int = 1) -> bytes | None:
    packet = _without(packet, _PREVIEWS)
    pattern = rb"(tiff:Orientation(?:\s*=\s*[\"']|>\s*))\d"
    return packet and re.sub(pattern, rb"\g<1>%d" % orientation, packet)


def without_location(packet: bytes | None) -> bytes | None:
    return _without(packet, _LOCATION)


def has_location(packet: bytes | None) -> bool:
    return bool(packet and _LOCATION.search(packet.decode("latin-1")))


def compacted(packet: bytes) -> bytes | None:
    """Without padding and editing history, for JPEG's 64 KB."""
    return _without(re.sub(rb">\s+<", b"><", packet), re.compile(":DocumentAncestors|:History"))


def with_text(packet: bytes | None, text: dict[str, str]) -> bytes | None:
    document = parsed(packet or _EMPTY) if text else None
    if document is None or not (roots := document.getElementsByTagNameNS(_RDF, "RDF")):
        return packet
    holder = document.createElementNS(_RDF, f"{roots[0].prefix}:Description")
    holder.setAttribute(f"{roots[0].prefix}:about", "")
    holder.setAttribute("xmlns:lacuna", _OURS)
    holder.setAttribute("lacuna:Text", json.dumps(text))
    roots[0].appendChild(holder)
    return serialised(document)


def split_text(packet: bytes | None) -> tuple[bytes | None, dict[str, str]]:
    """The inverse of `with_text`."""
    document = parsed(packet) if packet and _OURS.encode() in packet else None
    for holder in document.getElementsByTagNameNS(_RDF, "Description") if document else ():
        try:
            text = {str(key): str(value) for key, value in json.loads(holder.getAttributeNS(_OURS, "Text")).items()}
        except (ValueError, AttributeError, RecursionError):
            continue
        assert document and holder.parentNode
        holder.parentNode.removeChild(holder)
        return serialised(document) if document.getElementsByTagNameNS(_RDF, "Description") else None, text
    return packet, {}


def _without(packet: bytes | None, names: re.Pattern[str]) -> bytes | None:
    """A packet that may hold such names but cannot be parsed is dropped whole."""
    if not packet or not names.search(packet.decode("latin-1")):
        return packet
    document = parsed(packet)
    if document is None:
        return None
    _prune(document, names.search)
    return serialised(document)


def _prune(document: minidom.Document, unwanted: Callable[[str], object]) -> None:
    for element in document.getElementsByTagName("*"):
        if unwanted(element.tagName) and element.parentNode:
            element.parentNode.removeChild(element)
        for name in list(element.attributes.keys()):
            if not name.startswith("xmlns") and unwanted(name):
                element.removeAttribute(name)


def parsed(packet: bytes) -> minidom.Document | None:
    if b"<!DOCTYPE" in packet:  # XMP has none, and its entities could expand without bound.
        return None
    try:
        document = minidom.parseString(packet.strip(b"\0 \t\r\n"))
        serialised(document)
    except (ExpatError, ValueError, LookupError, RecursionError):
        return None
    return document


def serialised(document: minidom.Document) -> bytes:
    return "".join(node.toxml() for node in document.childNodes).encode()
