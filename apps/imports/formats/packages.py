"""The archive around an XLSX or XLSB workbook: its parts, and the links between them."""

import posixpath
from typing import IO
from xml.etree import ElementTree
from zipfile import ZipFile

from apps.calculation.language.messages import gettext as _

from .archives import HARMLESS, damaged
from .sheets import FileError


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        # Some programs write backslashes, or another letter case than their own links have.
        self._parts = {
            part.filename.replace("\\", "/").lower(): part for part in archive.infolist()
        }
        if len(self._parts) < len(archive.infolist()):
            raise damaged()
        main = [*self.links("", "officeDocument").values(), "xl/workbook.xml"]
        self.workbook = next((name for name in main if name in self._parts), "")
        if "workbook" not in self.workbook:
            raise FileError(_("This archive is not an XLSX, XLSB or ODS spreadsheet."))

    @property
    def names(self) -> list[str]:
        return list(self._parts)

    def links(self, part: str, kind: str) -> dict[str, str]:
        """Return the parts of one kind that a part links to, by each link's id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for link in self.xml(listing) if listing in self._parts else ():
            if link.get("Type", "").endswith(f"/{kind}"):
                target = posixpath.join(folder, link.get("Target", "").replace("\\", "/"))
                found[link.get("Id", "")] = posixpath.normpath(target).lstrip("/").lower()
        return found

    def beside_workbook(self, kind: str) -> str:
        """Name the workbook's part of this kind, such as its styles, if it has one."""
        folder, extension = posixpath.dirname(self.workbook), self.workbook[-4:]
        usual = posixpath.join(folder, kind.lower() + extension)
        names = (*self.links(self.workbook, kind).values(), usual)
        return next((name for name in names if name in self._parts), "")

    def open(self, name: str) -> IO[bytes]:
        return self._archive.open(self._parts[name])

    def xml(self, name: str) -> ElementTree.Element:
        if self._parts[name].file_size > 2 * HARMLESS:
            raise damaged()
        return ElementTree.fromstring(self._archive.read(self._parts[name]))
