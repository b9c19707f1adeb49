"""Reading and replacing XMP properties. They are matched by namespace, whatever prefix a program gave it."""

from collections.abc import Sequence
from xml.dom import minidom

from inpaint_core.files.tags import xmp

_DEFAULT_LANGUAGE = "x-default"


class Properties:
    """A packet that is missing or cannot be parsed gives an empty one. Names are written like "dc:subject"."""

    def __init__(self, packet: bytes | None) -> None:
        document = xmp.parsed(packet or xmp.EMPTY)
        self.readable = bool(document and document.getElementsByTagNameNS(xmp.RDF, "RDF"))
        self.document = document if document and self.readable else minidom.parseString(xmp.EMPTY)

    def nodes(self) -> list[minidom.Attr | minidom.Element]:
        return [node for each in xmp.descriptions(self.document) for node in xmp.properties_of(each)]

    def values(self, name: str) -> list[str]:
        """A list's items, with the default language first; or the one value. Blank ones are left out."""
        return [text for node in self._named(name) for text in texts_of(node)]

    def first(self, *names: str) -> str | None:
        return next((value for name in names for value in self.values(name)), None)

    def remove(self, *names: str) -> None:
        for name in names:
            for node in self._named(name):
                xmp.remove(node)

    def set(self, name: str, kind: str, values: Sequence[str]) -> None:
        """`kind` is that of the list: "Alt", "Bag", "Seq", or none. No values remove the property."""
        self.remove(name)
        if values:
            self.add(xmp.description({(name, kind): list(values)}))

    def add(self, packet: bytes) -> None:
        self.document = minidom.parseString(xmp.merged(xmp.serialised(self.document), packet) or xmp.EMPTY)

    def to_bytes(self) -> bytes | None:
        for description in xmp.descriptions(self.document):
            if not xmp.properties_of(description):
                xmp.remove(description)
        return xmp.serialised(self.document) if self.nodes() else None

    def _named(self, name: str) -> list[minidom.Attr | minidom.Element]:
        return [node for node in self.nodes() if name_of(node) == name]


def name_of(node: minidom.Attr | minidom.Element) -> str:
    """With the usual prefix, if the namespace is one that we know."""
    prefix = next((prefix for prefix, uri in xmp.NAMESPACES.items() if uri == node.namespaceURI), node.namespaceURI)
    return f"{prefix}:{node.localName}"


def texts_of(node: minidom.Attr | minidom.Element) -> list[str]:
    if isinstance(node, minidom.Attr):
        return [node.value.strip()] if node.value.strip() else []
    items = list(node.getElementsByTagNameNS(xmp.RDF, "li")) or [node]
    items.sort(key=lambda item: item.getAttribute("xml:lang").lower() != _DEFAULT_LANGUAGE)
    texts = ("".join(part.data for part in item.childNodes if isinstance(part, minidom.Text)) for item in items)
    return [text.strip() for text in texts if text.strip()]
