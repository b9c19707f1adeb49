"""All of a photo's metadata at once: rid of pictures when it is read, and of places when it is saved without them."""

from dataclasses import replace

from inpaint_core.files.leftovers import Notes, dropped
from inpaint_core.files.photo import Metadata
from inpaint_core.files.tags import attributes, iptc, photoshop, xmp
from inpaint_core.files.tags.exif import Exif


def cleaned(metadata: Metadata) -> tuple[Metadata, Notes]:
    """Each kind in its own field, with no previews or depth maps; and the notes that name what went."""
    resources = metadata.photoshop
    exif = Exif(metadata.exif or photoshop.find(resources, photoshop.EXIF))
    packet, text = xmp.split_text(metadata.xmp or photoshop.find(resources, photoshop.XMP))
    packet, notes = xmp.cleaned(packet)
    captions = iptc.cleaned(metadata.iptc or photoshop.find(resources, photoshop.IPTC))
    dpi = metadata.dpi or exif.dpi or photoshop.dpi_of(resources)
    icc = metadata.icc or photoshop.find(resources, photoshop.ICC)
    resources, pictures = photoshop.cleaned(resources)
    return replace(
        metadata,
        icc=icc,
        exif=exif.to_bytes(),
        xmp=packet,
        iptc=captions,
        dpi=dpi if dpi and all(0 < dots < 1e6 for dots in dpi) else None,
        text=metadata.text | text,
        photoshop=resources,
    ), notes + dropped("EXIF or TIFF tags", exif.lost) + dropped("Photoshop resources", pictures)


def has_location(metadata: Metadata) -> bool:
    bare = without_location(metadata)
    elsewhere = (bare.iptc, bare.text, bare.attributes) != (metadata.iptc, metadata.text, metadata.attributes)
    return elsewhere or Exif(metadata.exif).has_location or xmp.has_location(metadata.xmp)


def without_location(metadata: Metadata) -> Metadata:
    """The maker note and unknown blocks go too, since a place in them could not be found."""
    exif = Exif(metadata.exif)
    exif.drop_location()
    captions = iptc.cleaned(metadata.iptc, keep_location=False)
    stale = {block.number for block in photoshop.resources(metadata.photoshop) if xmp.has_location(block.body)}
    if captions != metadata.iptc:
        stale.add(photoshop.IPTC_DIGEST)
    places = [key for key in metadata.text if xmp.has_location(f":{key} :{key.capitalize()}".encode(errors="replace"))]
    return replace(
        metadata,
        exif=exif.to_bytes(),
        xmp=xmp.without_location(metadata.xmp),
        iptc=captions,
        text={key: words for key, words in metadata.text.items() if key not in places},
        photoshop=photoshop.without(metadata.photoshop, stale),
        extras=tuple(extra for extra in metadata.extras if extra.known),
        attributes=attributes.without_location(metadata.attributes),
    )
