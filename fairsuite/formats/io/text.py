"""The one way in for every file: standard input, compression, encodings and line ends."""

import codecs
import io
import os
import re
import sys
from importlib import import_module
from typing import IO

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.limits import check_size
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.errors import InputError, brief

_CHUNK = 2**22

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    b"\x89HDF": "HDF5",
    b"\x93NUMPY": "a NumPy array",
    **dict.fromkeys([b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"], "a Python pickle"),
    **dict.fromkeys([b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"], "R's own data format"),
    b"MATLAB 5.0": "a MATLAB file",
    b"SQLite format": "an SQLite database",
    b"ARROW1": "Feather or Arrow",
    b"$FL2": "an SPSS file",
    b"<stata_dta>": "a Stata file",
    b"\xe2\x9b\xbe gt": "graph-tool's format",
    b"%PDF": "a PDF document",
    **dict.fromkeys([b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"], "a 7z, RAR or zstd archive"),
}


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """The text of a file, or of standard input for "-", decompressed and with "\\n" for every line end."""
    notes = Notes()
    with notes.about(path):
        text = decode(read_file(path, notes)[0], encoding, notes)
    notes.deliver(None)
    return text


def read_file(path: PathLike, notes: Notes) -> tuple[bytes, str]:
    """The decompressed content, and the name of the file that held it. Errors do not name the file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError("expected the path of a file")
    name = os.fsdecode(path)
    member = None
    inside = re.fullmatch(r"(.*\.zip)[/\\](.+)", name, re.IGNORECASE) if ".zip" in name.lower() else None
    if inside and os.path.isfile(inside[1]):  # noqa: PTH113
        name = inside[1]
        member = inside[2].replace("\\", "/")
    try:
        if path == "-":
            data = _read_within_limits(sys.stdin.buffer if sys.stdin else io.BytesIO())
        else:
            with open(name, "rb") as file:  # noqa: PTH123
                check_size(os.fstat(file.fileno()).st_size)
                data = _read_within_limits(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    packed_size = len(data)
    data = _decompress(data)
    if member is not None or data.startswith(b"PK\x03\x04"):
        from fairsuite.formats.io.archive import unpack

        if unpacked := unpack(data, member, notes):
            data = _decompress(unpacked[0])
            name = unpacked[1]
            check_size(len(data), packed_size)
    return data, name


def _read_within_limits(file: IO[bytes], packed: IO[bytes] | None = None) -> bytes:
    """`packed` is the compressed file behind `file`, if there is one."""
    chunks = []
    size = 0
    while chunk := file.read(_CHUNK):
        size += len(chunk)
        check_size(size, packed.tell() if packed else None)
        chunks.append(chunk)
    return b"".join(chunks)


def _decompress(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        module = "gzip"
    elif data.startswith(b"BZh") and data[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
        module = "bz2"
    elif data.startswith(b"\xfd7zXZ\0"):
        module = "lzma"
    else:
        return data
    try:
        with import_module(module).open(packed := io.BytesIO(data)) as file:
            return _read_within_limits(file, packed)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each of the three modules has errors of its own
        raise InputError(f"cannot decompress it; it may be cut short or damaged ({error})") from None


def decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    """`encoding` is for files that are not Unicode, so that one option serves files of both kinds."""
    if encoding is not None:
        _check_encoding(encoding)
    if data.startswith(tuple(_BINARY)) and (not data.isascii() or b"\0" in data):
        raise InputError(_not_text(data))
    if wide := _wide_encoding(data):
        text = _decode_as(data, wide)
    elif b"\0" in data:
        raise InputError(_not_text(data))
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            text = _decode_legacy(data.removeprefix(codecs.BOM_UTF8), encoding, notes, error)
    if "\0" in text:
        raise InputError(_not_text(data))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined have a mark at the start of each part; DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")


def _check_encoding(encoding: str) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError, TypeError):
        raise InputError(f"unknown encoding {brief(encoding)}; try one such as cp1252 or shift_jis") from None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows by the zero half of each separator and digit.
    even = data[:4096:2].count(0)
    odd = data[1:4096:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + min(len(data), 4096) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line} is not valid {encoding}; name its encoding with --encoding") from None


def _decode_legacy(data: bytes, encoding: str | None, notes: Notes, error: UnicodeDecodeError) -> str:
    declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]+)""", data)
    if encoding is None and declared and not declared[1].lower().startswith(b"utf"):
        encoding = declared[1].decode()
        _check_encoding(encoding)
    if encoding is not None:
        return _decode_as(data, encoding)
    pieces = re.split("([\udc80-\udcff]+)", data.decode(errors="surrogateescape"))
    strays = "".join(pieces[1::2])
    proper = "".join(pieces[::2])
    # Rows that were added to a UTF-8 file by an older program must not garble the rest of it.
    mixed = len(proper) - len(proper.encode("ascii", "ignore")) >= len(strays)
    if mixed:
        pieces[1::2] = [
            piece.encode(errors="surrogateescape").decode("cp1252", "replace") for piece in pieces[1::2]
        ]
    text = "".join(pieces) if mixed else _decode_as(data, "cp1252")
    line = error.object.count(b"\n", 0, error.start) + 1
    sample = error.object[max(error.start - 20, error.object.rfind(b"\n", 0, error.start) + 1) :][:40]
    notes.guess(
        f"{'some bytes are ' * mixed}not UTF-8, so read as Windows-1252, in which line {line} has "
        f"{brief(sample.splitlines()[0].decode('cp1252', 'replace'))}; --encoding names another code page"
    )
    return text


def _not_text(data: bytes) -> str:
    for start, name in _BINARY.items():
        if data.startswith(start):
            return f"this is {name}, which fairsuite does not read; save its data as CSV or .xlsx"
    if data.startswith(b"PK\x03\x04") or data[257:262] == b"ustar":
        return "this is an archive; unpack it first"
    return "this is not a text file: it has zero bytes"
