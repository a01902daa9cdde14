"""Reading and writing files as people save them."""

from __future__ import annotations

import codecs
import os
import stat
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from asp_lsp.limits import MAX_FILE_BYTES

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class FileError(Exception):
    """The message is the reason alone, without the path."""


class Source(NamedTuple):
    text: str
    """With its byte-order mark and its line ends, so that encoding it gives the very bytes that were read."""
    encoding: str = "utf-8"


def is_wide(encoding: str) -> bool:
    return encoding.startswith(("utf-16", "utf-32"))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that goes with each ASCII character.
    even, odd = data[0:200:2], data[1:200:2]
    for letters, zeros, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if len(zeros) > 1 and 0 not in letters and zeros.count(0) > 0.7 * len(zeros):
            return encoding
    return None


def decode(data: bytes) -> Source:
    """Bytes that are not UTF-8 can only matter in strings and comments, so any code page that keeps them will do."""
    for encoding in filter(None, (_wide_encoding(data), "utf-8", "cp1252")):
        with suppress(UnicodeDecodeError):
            return Source(data.decode(encoding), encoding)
    return Source(data.decode("latin-1"), "latin-1")


def _reason(error: OSError | ValueError) -> str:
    text = (error.strerror if isinstance(error, OSError) else None) or str(error)
    return text[:1].lower() + text[1:]


def stamp(path: Path, limit: int = MAX_FILE_BYTES) -> tuple[int, int, int]:
    """Changes when the file does. Raises FileError for anything but a regular file of a size that can be analysed."""
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        raise FileError(_reason(error)) from None
    if not stat.S_ISREG(status.st_mode):
        raise FileError("it is a folder" if stat.S_ISDIR(status.st_mode) else "it is a pipe or a device, not a file")
    if status.st_size > limit:
        raise FileError(f"it is larger than {limit // 2**20} MB")
    return status.st_mtime_ns, status.st_size, status.st_ino


def size_of(path: Path) -> int:
    """A file that cannot be read counts as the largest."""
    try:
        return stamp(path)[1]
    except FileError:
        return MAX_FILE_BYTES


def read_source(path: Path, limit: int = MAX_FILE_BYTES) -> Source:
    size = stamp(path, max(limit, MAX_FILE_BYTES))[1]
    try:
        with path.open("rb") as file:
            # Files under /proc report no size and may never end, so the size that was reported is the size to read.
            return decode(file.read(min(size, limit)))
    except OSError as error:
        raise FileError(_reason(error)) from None


def write_source(path: Path, source: Source) -> None:
    """Changes the file's content and nothing else, or leaves it as it was."""
    target, copy = Path(os.path.realpath(path)), None
    try:
        data = source.text.encode(source.encoding)
        if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
            raise FileError("it is read-only")
        # The copy shows that there is room, and keeps the text if the machine stops while the file is overwritten.
        descriptor, copy = tempfile.mkstemp(dir=target.parent, prefix=".asp-lsp-", suffix=".tmp")
        os.close(descriptor)
        _overwrite(copy, data)
        if _can_stand_in(copy, target):
            os.replace(copy, target)
            return
        old = target.read_bytes()
        try:
            _overwrite(target, data)
        except BaseException:
            kept, copy = copy, None
            try:
                _overwrite(target, old)
            except OSError as error:
                raise FileError(f"{_reason(error)}, and it may be damaged: its new text is in {kept}") from None
            copy = kept
            raise
    except (OSError, ValueError) as error:
        raise FileError(_reason(error)) from None
    finally:
        if copy:
            with suppress(OSError):
                os.unlink(copy)


def _overwrite(path: Path | str, data: bytes) -> None:
    with open(path, "r+b") as file:
        file.write(data)
        file.truncate()
        os.fsync(file.fileno())


def _can_stand_in(copy: str, target: Path) -> bool:
    """Gives the copy the owner and the mode of the file. It cannot stand in for one with hard links or another ACL."""
    status = target.stat()
    # Only on Linux does Python see an ACL, as an extended attribute.
    if sys.platform != "linux" or status.st_nlink > 1:
        return False
    try:
        ours, theirs = ({name: os.getxattr(each, name) for name in os.listxattr(each)} for each in (copy, target))
        if ours != theirs:
            return False
        os.chown(copy, status.st_uid, status.st_gid)
        os.chmod(copy, stat.S_IMODE(status.st_mode))
    except OSError:
        return False
    return True
