"""Zip files that are the same on every build, and names made from contents."""

import hashlib
import io
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path


def digest(contents: Iterable[bytes]) -> str:
    """Return a short name that changes when any of the contents does."""
    hashes = b"".join(hashlib.sha256(each).digest() for each in contents)
    return hashlib.sha256(hashes).hexdigest()[:16]


def zipped(files: Mapping[str, bytes], method: int = zipfile.ZIP_STORED) -> bytes:
    """Return an archive with no dates. A stored one gzips better, and Python reads it faster."""
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return content.getvalue()


def unzipped(path: Path) -> dict[str, bytes]:
    """Return each file of an archive, by its name."""
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}
