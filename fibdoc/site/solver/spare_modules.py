"""Runs in the browser, before this package does: fetches a module that the first download lacks."""

import hashlib
import json
import os
import sys
import tempfile
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec
from zipimport import zipimporter

Fetch = Callable[[str], bytes | None]  # an archive's name to its contents, if they can be had


class NotFetched(BaseException):
    """A module's download failed. It is no `ImportError`, which a library might catch and hide."""


def spare_name(archive: bytes) -> str:
    """Return an archive's name. It holds the hash of the contents, so it checks a download too."""
    return f"spare-{hashlib.sha256(archive).hexdigest()[:24]}.zip"


class SpareFinder:
    """The last finder that an import asks. `homes` names the archive that has each module."""

    def __init__(self, homes: Mapping[str, str], fetch: Fetch, folder: str) -> None:
        self.homes, self.fetch, self.folder = homes, fetch, folder

    def find_spec(self, module: str, *_: object, **__: object) -> ModuleSpec | None:
        """Return how to load a module, after fetching its archive if that is not here yet."""
        if not (name := self.homes.get(module)):
            return None
        if not os.path.exists(path := os.path.join(self.folder, name)):
            archive = self.fetch(name)
            if not archive or spare_name(archive) != name:
                raise NotFetched(module)
            with open(path, "wb") as file:
                file.write(archive)
        return zipimporter(os.path.join(path, *module.split(".")[:-1])).find_spec(module)


def install(fetch: Fetch) -> None:
    """Let every later import fall back on the spare archives, whose list is beside this file."""
    folder = os.path.dirname(__file__)
    homes = json.loads(zipimporter(folder).get_data("spare_modules.json"))
    sys.meta_path.append(SpareFinder(homes, fetch, tempfile.gettempdir()))
