"""The licence notices of what the solver ships."""

import re
import tarfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from fibdoc.site.solver.fetching import PINS

# Pyodide's package has no licence file, so its notice is written here.
PREFACE = """\
The solver on this site runs the following software in your browser.

Pyodide, copyright the Pyodide contributors and Mozilla, is subject to the terms of the Mozilla
Public License, version 2.0: https://mozilla.org/MPL/2.0/
Its source code is at https://github.com/pyodide/pyodide

Pyodide contains CPython and its standard library, copyright the Python Software Foundation, under
the PSF License Agreement. That, and the notices of the software within CPython, are at
https://docs.python.org/3.14/license.html
It is built with Emscripten, under the MIT licence: https://github.com/emscripten-core/emscripten

python-flint contains FLINT, GMP and MPFR, under the GNU Lesser General Public License, as separate
shared libraries that can be replaced, in flint.zip.packed, which is a gzipped zip file. Their
source code is at https://flintlib.org, https://gmplib.org and https://www.mpfr.org

Tests were removed from these packages, and some Python modules were compiled to bytecode.
"""
_LICENCE = re.compile(r"(^|/)(LICEN[CS]E|COPYING)[^/]*$")


def notices(files: Mapping[str, Path]) -> str:
    versions = "Versions: " + ", ".join(pin.requirement for pin in PINS.values())
    texts = (
        f"{'=' * 80}\n{PINS[package].requirement}: {name}\n\n{content.decode(errors='replace')}"
        for package, path in files.items()
        for name, content in _licences(path)
    )
    return "\n\n".join([PREFACE, versions, *texts])


def _licences(path: Path) -> Iterator[tuple[str, bytes]]:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as wheel:
            yield from (
                (name, wheel.read(name)) for name in wheel.namelist() if _LICENCE.search(name)
            )
    else:
        with tarfile.open(path) as package:
            for member in package:
                if _LICENCE.search(member.name) and (file := package.extractfile(member)):
                    yield member.name, file.read()
