"""Which of a TIFF's directories are pages, and copying one page into a file of its own without decoding it."""

import itertools
from typing import Any, BinaryIO, NamedTuple

import tifffile

from inpaint_core.files.formats.infrared import is_infrared_page, may_follow_as_infrared
from inpaint_core.files.leftovers import Notes
from inpaint_core.files.photo import MOST_PAGES, check_page_count, check_size
from inpaint_core.files.tags import ifd

_LARGEST_THUMBNAIL = 320
_STRIPS = (273, 279)
_TILES = (324, 325)
_OLD_JPEG_HEADER = (513, 514)
_OLD_JPEG_TABLES = (519, 520, 521)
_LONGEST_TABLE = 272
_POINTERS = {288, 289, 330, 400}
_CHECKED_LATER = {5, 8, 32773, 32946}  # The reader tells from these compressions whether a length was only overstated.
_ICC = 34675
# Scanners state these once, on the first page: maker, model, program, date, author, XMP, copyright, IPTC and EXIF.
_OF_THE_WHOLE_FILE = {271, 272, 305, 306, 315, 700, 33432, 33723, ifd.EXIF, ifd.GPS}


class Page(NamedTuple):
    """As indices among the file's directories."""

    picture: int
    infrared: int | None = None


def directories_of(tiff: tifffile.TiffFile) -> list[Any]:
    directories = [each.aspage() for each in itertools.islice(tiff.pages, MOST_PAGES + 1)]
    if not directories:
        raise EOFError
    check_page_count(len(directories))
    return directories


def pages_among(directories: list[Any]) -> list[Page]:
    largest = max(directories, key=lambda each: each.imagewidth * each.imagelength)
    whole = [index for index, each in enumerate(directories) if not _is_thumbnail(each, largest)]
    pictures = [index for index in whole if not directories[index].is_mask] or [0]
    pairs = list(zip(pictures[::2], pictures[1::2], strict=False))
    alternate = all(may_follow_as_infrared(directories[one], directories[other]) for one, other in pairs)
    if alternate and len(pictures) % 2 == 0:
        return [Page(*pair) for pair in pairs]
    pages: list[Page] = []
    for picture, end in itertools.pairwise([*pictures, len(directories)]):
        near = (index for index in range(picture + 1 if pages else 0, end) if index != picture)
        infrared = (index for index in near if is_infrared_page(directories[picture], directories[index]))
        pages.append(Page(picture, next(infrared, None)))
    return pages


def _is_thumbnail(directory: Any, largest: Any) -> bool:
    """Not every program flags one."""
    side = max(directory.imagewidth, directory.imagelength)
    scale = side / max(largest.imagewidth, largest.imagelength, 1)
    same_shape = abs(directory.imagewidth - scale * largest.imagewidth) <= 1.5
    same_shape &= abs(directory.imagelength - scale * largest.imagelength) <= 1.5
    return bool(directory.is_reduced or (side <= _LARGEST_THUMBNAIL and scale <= 1 / 3 and same_shape))


def find_pages(file: BinaryIO) -> list[Page]:
    """Where the list of directories breaks off, the last page is one that cannot be read, so that the loss is told."""
    with tifffile.TiffFile(file, name="photo") as tiff:
        directories = directories_of(tiff)
        file.seek(tiff.pages.next_page_offset or 0)
        following = int.from_bytes(file.read(tiff.tiff.offsetsize), "little" if tiff.byteorder == "<" else "big")
        pages = pages_among(directories)
        cut_off = following >= tiff.filehandle.size and (len(pages) > 1 or _says_more_follow(directories[0]))
    return pages + [Page(len(directories))] * cut_off


def _says_more_follow(directory: Any) -> bool:
    """Some files of one picture end in a stray pointer."""
    return bool(directory.is_multipage or "PageNumber" in directory.tags or directory.offset > directory.dataoffsets[0])


def extract(file: BinaryIO, page: Page) -> tuple[bytes, Notes]:
    source = ifd.FileBytes(file)
    reader = ifd.Reader(source)
    data = bytearray(b"II*\0" if reader.order == "<" else b"MM\0*") + bytes(4)
    file.seek(0)
    with tifffile.TiffFile(file, name="photo") as tiff:
        first: Any = tiff.pages.first
        shared = {tag: entry for tag, entry in reader.first_directory().items() if tag in (*_OF_THE_WHOLE_FILE, _ICC)}
        for index in (page.infrared, page.picture):  # Each goes in front of the one before.
            if index is None:
                continue
            try:
                directory: Any = tiff.pages[index].aspage()
            except IndexError:
                raise EOFError from None
            tags = _copied(directory, reader, source, data)
            if directory.photometric != first.photometric:
                tags = {tag: entry for tag, entry in shared.items() if tag != _ICC} | tags
            else:
                tags = shared | tags
            ifd.append(data, tags, reader.order)
    return bytes(data), ()


def _copied(directory: Any, reader: ifd.Reader, source: ifd.FileBytes, data: bytearray) -> ifd.Directory:
    """Add the directory's pixels to `data`, and return its tags, pointing at them there."""
    check_size(directory.imagewidth, directory.imagelength)
    order = reader.order
    tags = {tag: entry for tag, entry in reader.directory_at(directory.offset).items() if tag not in _POINTERS}
    spans = list(zip(directory.dataoffsets, directory.databytecounts, strict=True))
    if sum(length for _, length in set(spans)) > 2 * len(source):
        raise EOFError
    if any(start + length > len(source) for start, length in spans) and directory.compression not in _CHECKED_LATER:
        raise EOFError
    blocks = {span: source[span[0] : sum(span)] for span in spans}
    places = {span: ifd.add(data, block) if block else 0 for span, block in blocks.items()}
    starts, lengths = _TILES if directory.is_tiled else _STRIPS
    tags[starts] = ifd.entry(ifd.LONG, [places[span] for span in spans], order)
    tags[lengths] = ifd.entry(ifd.LONG, [len(blocks[span]) for span in spans], order)
    header, length = _OLD_JPEG_HEADER
    sizes = dict.fromkeys(_OLD_JPEG_TABLES, _LONGEST_TABLE) | {header: int(sum(ifd.numbers(tags.get(length), order)))}
    for tag, size in sizes.items():
        if old := [int(start) for start in ifd.numbers(tags.get(tag), order)[:4]]:
            tags[tag] = ifd.entry(ifd.LONG, [ifd.add(data, source[start : start + size]) for start in old], order)
    return tags
