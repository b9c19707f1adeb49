"""XMP without previews, and as the carrier of PNG text and IPTC in formats that have no place for them."""

import json
import re
from collections.abc import Callable
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from inpaint_core.files import leftovers

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "Iptc4xmpCore": "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
    "Iptc4xmpExt": "http://iptc.org/std/Iptc4xmpExt/2008-02-29/",
    "exif": "http://ns.adobe.com/exif/1.0/",
    "tiff": "http://ns.adobe.com/tiff/1.0/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
    "lr": "http://ns.adobe.com/lightroom/1.0/",
    "digiKam": "http://www.digikam.org/ns/1.0/",
    "mwg-rs": "http://www.metadataworkinggroup.com/schemas/regions/",
    "MP": "http://ns.microsoft.com/photo/1.2/",
    "xmpNote": "http://ns.adobe.com/xmp/note/",
    "lacuna": "urn:lacuna-inpaint:1",
}
EMPTY = (
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>'
    f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{RDF}"/></x:xmpmeta><?xpacket end="w"?>'
).encode()
# Embedded pictures, and pointers to what is appended to the file, which a saved copy does not have.
_PREVIEWS = re.compile(
    r"Thumbnails|GImg:|GImage:|GDepth:|Container:|\bDevice:|hdrgm:|HDRGainMap|MotionPhoto|MicroVideo|HasExtendedXMP"
    r"|OLivePhoto|VideoLength"
)
_BASE64_PICTURE = re.compile(r"/9j/|iVBORw0KGgo")
_BASE64 = re.compile(r"[A-Za-z0-9+/\r\n]{16,}=*")
_LOCATION = re.compile(
    r":(GPS|Gps|Location|Sublocation|City|State\b|ProvinceState|Country|WorldRegion|coverage)"
    r"|[Ll]atitude|[Ll]ongt?itude|\bgeo:|Altitude|hdrp_makernote|HdrPlusMakernote"
)
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def cleaned(packet: bytes | None) -> tuple[bytes | None, leftovers.Notes]:
    """Without pictures and pointers to them, and the notes that name those other than thumbnails."""
    text = (packet or b"").decode("latin-1")
    if not packet or not (_PREVIEWS.search(text) or _BASE64_PICTURE.search(text)):
        return packet, ()
    document = parsed(packet)
    if document is None:
        return None, ("Its XMP cannot be read, and is not kept.",)
    notes = (leftovers.DEPTH_MAP,) * ("GDepth:Data" in text) + (leftovers.PICTURES,) * ("GImage:Data" in text)
    _prune(document, lambda name, _: _PREVIEWS.search(name))
    pictures = _prune(document, lambda _, value: _is_picture(value.strip()))
    return serialised(document), notes + leftovers.dropped("pictures in its XMP", pictures)


def _is_picture(value: str) -> bool:
    return bool(_BASE64_PICTURE.match(value) and _BASE64.match(value))


def with_orientation(packet: bytes | None, orientation: int) -> bytes | None:
    """The pattern reaches only into markup, never into a caption that reads like it."""
    stated = rb"(<[^<>]*\btiff:Orientation(?:\s*=\s*[\"']|>\s*))\d"
    return packet and re.sub(stated, rb"\g<1>%d" % orientation, packet)


def has_location(packet: bytes | None) -> bool:
    return bool(packet and _LOCATION.search(packet.decode("latin-1")))


def without_location(packet: bytes | None) -> bytes | None:
    """A packet that may hold a place but cannot be parsed is dropped whole."""
    if not packet or not has_location(packet):
        return packet
    document = parsed(packet)
    if document is None:
        return None
    _prune(document, lambda name, _: _LOCATION.search(name))
    return serialised(document)


def with_properties(packet: bytes | None, properties: dict[tuple[str, str], list[str]]) -> bytes | None:
    """Add those that `packet` lacks. Each has a name and a kind of list ("Alt", "Bag", "Seq" or none), and values."""
    lacking = {
        key: values
        for key, values in properties.items()
        if not re.search(rb"<%b[\s>/]|\s%b\s*=" % (key[0].encode(), key[0].encode()), packet or b"")
    }
    return merged(packet, description(lacking)) if lacking else packet


def description(properties: dict[tuple[str, str], list[str]]) -> bytes:
    elements = ""
    attributes = {}
    for (name, kind), values in properties.items():
        prefix = name.partition(":")[0]
        attributes[f"xmlns:{prefix}"] = NAMESPACES[prefix]
        values = [writable(value) for value in values]
        if kind:
            language = ' xml:lang="x-default"' * (kind == "Alt")
            items = "".join(f"<rdf:li{language}>{_escaped(value)}</rdf:li>" for value in values)
            elements += f"<{name}><rdf:{kind}>{items}</rdf:{kind}></{name}>"
        else:
            attributes[name] = values[0]
    written = " ".join(f'{name}="{_escaped(value)}"' for name, value in attributes.items())
    return f'<rdf:Description xmlns:rdf="{RDF}" rdf:about="" {written}>{elements}</rdf:Description>'.encode()


def writable(text: str) -> str:
    """Without the characters that XML has no way to hold."""
    return _NOT_XML.sub("", re.sub("\r\n?", "\n", text))


def merged(packet: bytes | None, other: bytes) -> bytes | None:
    """With the descriptions of `other` as well. Of two packets, one that cannot be parsed gives way."""
    document = parsed(packet or EMPTY)
    if document is None or not document.getElementsByTagNameNS(RDF, "RDF"):
        return merged(None, other)
    more = parsed(other)
    root = document.getElementsByTagNameNS(RDF, "RDF")[0]
    for description in descriptions(more) if more else ():
        _declare_namespaces(description)
        if about := description.getAttributeNodeNS(RDF, "about"):
            about.value = ""  # Adobe's parser refuses a packet that is about two things.
        root.appendChild(document.importNode(description, True))
    return serialised(document)


def descriptions(document: minidom.Document) -> list[minidom.Element]:
    """The outermost ones, which hold the properties."""
    found = document.getElementsByTagNameNS(RDF, "Description")
    return [each for each in found if each.parentNode is document or getattr(each.parentNode, "localName", "") == "RDF"]


def _declare_namespaces(element: minidom.Element) -> None:
    """Repeat on `element` what its ancestors declare, so that it can be moved."""
    parent = element.parentNode
    while isinstance(parent, minidom.Element):
        for name, value in parent.attributes.items():
            if name.startswith("xmlns") and not element.hasAttribute(name):
                element.setAttribute(name, value)
        parent = parent.parentNode


def with_text(packet: bytes | None, text: dict[str, str]) -> bytes | None:
    return with_properties(packet, {("lacuna:Text", ""): [json.dumps(text)]}) if text else packet


def split_text(packet: bytes | None) -> tuple[bytes | None, dict[str, str]]:
    """The inverse of `with_text`."""
    ours = NAMESPACES["lacuna"]
    document = parsed(packet) if packet and ours.encode() in packet else None
    for holder in descriptions(document) if document else ():
        try:
            text = {str(key): str(value) for key, value in json.loads(holder.getAttributeNS(ours, "Text")).items()}
        except (ValueError, AttributeError, RecursionError):
            continue
        assert document
        holder.removeAttributeNS(ours, "Text")
        return serialised(document) if any(map(properties_of, descriptions(document))) else None, text
    return packet, {}


def properties_of(description: minidom.Element) -> list[minidom.Attr | minidom.Element]:
    attributes = [each for each in description.attributes.values() if not each.name.startswith(("xmlns", "rdf:"))]
    return [*attributes, *(child for child in description.childNodes if isinstance(child, minidom.Element))]


def is_structure(node: minidom.Attr | minidom.Element) -> bool:
    """Whether it has fields of its own, as a face's region does."""
    inside = [node, *node.getElementsByTagName("*")] if isinstance(node, minidom.Element) else []
    fields = (field for element in inside for field in properties_of(element))
    return any(field.namespaceURI != RDF and field.nodeName != "xml:lang" for field in fields)


def remove(node: minidom.Attr | minidom.Element) -> None:
    if isinstance(node, minidom.Attr) and node.ownerElement:
        node.ownerElement.removeAttribute(node.name)
    elif isinstance(node, minidom.Element) and node.parentNode:
        node.parentNode.removeChild(node)


def _prune(document: minidom.Document, unwanted: Callable[[str, str], object]) -> list[str]:
    """Remove every property whose name and text are `unwanted`, and return their names."""
    names = []
    for element in document.getElementsByTagName("*"):
        for node in properties_of(element):
            text = node.value if isinstance(node, minidom.Attr) else getattr(node.firstChild, "data", "")
            if unwanted(node.nodeName, text):
                names.append(node.nodeName)
                remove(node)
    return names


def parsed(packet: bytes) -> minidom.Document | None:
    if b"<!DOCTYPE" in packet.replace(b"\0", b""):  # XMP has none, and its entities could expand without bound.
        return None
    try:
        document = minidom.parseString(packet[: packet.rfind(b">") + 1].lstrip(b"\0 \t\r\n"))
        serialised(document)
    except (ExpatError, ValueError, LookupError, RecursionError):
        return None
    return document


def serialised(document: minidom.Document) -> bytes:
    return "".join(node.toxml() for node in document.childNodes).encode()


def _escaped(text: str) -> str:
    """Python's own XML escaping imports its whole web client."""
    return re.sub('[&<>"\t\n\r]', lambda found: _ENTITIES.get(found[0], f"&#{ord(found[0])};"), text)


_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
