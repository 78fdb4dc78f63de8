"""Checks an audit pack from its own bytes. It needs no database."""

import json
import re
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

import msgspec

from apps.audit.models import HASHED_FIELDS, chain_hash
from apps.calculation.project_file import MAX_BYTES, MAX_FROZEN_BYTES
from apps.calculation.project_file.recomputation import differences
from apps.calculation.statement.schema import Statement, decode
from apps.common.digests import sha256_of
from apps.monitoring.models.periods import fingerprint_of

from .pack import DESIGN_DOCUMENTS, DOCUMENTS, LOG, MANIFEST, PROJECT_FILE, STATEMENT

MAX_UNPACKED = 20 * 2**30


class NotAPackError(Exception):
    pass


class PackCheck:
    statement: Statement | None = None
    fingerprint = ""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        parts = [part for part in archive.infolist() if not part.is_dir()]
        self.names = [part.filename for part in parts]
        if MANIFEST not in self.names:
            raise NotAPackError(f"it has no {MANIFEST}")
        limits = {MANIFEST: MAX_BYTES, STATEMENT: MAX_BYTES, PROJECT_FILE: MAX_FROZEN_BYTES}
        is_too_large = any(
            part.file_size > limits.get(part.filename, MAX_UNPACKED) for part in parts
        )
        if is_too_large or sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise NotAPackError("it unpacks to an absurd size")

    def faults(self) -> Iterator[str]:
        hashes = {name: self._sha256(name) for name in self.names if name != MANIFEST}
        yield from self._against_the_manifest(hashes)
        if absent := [name for name in (STATEMENT, PROJECT_FILE, LOG) if name not in hashes]:
            yield from (f"{name} is missing" for name in absent)
            return
        project_file, stated = self.archive.read(PROJECT_FILE), self.archive.read(STATEMENT)
        self.fingerprint = fingerprint_of(stated, project_file)
        yield from self._against_the_log(hashes)
        try:
            self.statement = decode(stated.decode())
        except (msgspec.DecodeError, UnicodeDecodeError):
            yield f"{STATEMENT} cannot be read"
            return
        documents = DESIGN_DOCUMENTS if self.statement.design else DOCUMENTS
        yield from (f"{name} is missing" for name in documents.values() if name not in hashes)
        for file in self.statement.evidence:
            if file.sha256 not in hashes.values():
                yield f"the evidence {file.name} is missing or altered"
        yield from differences(self.statement, project_file)

    def _sha256(self, name: str) -> str:
        with self.archive.open(name) as member:
            return sha256_of(member)

    def _against_the_manifest(self, hashes: dict[str, str]) -> Iterator[str]:
        text = self.archive.read(MANIFEST).decode(errors="replace")
        lines = re.findall(r"^([0-9a-f]{64}) [ *](.+?)\r?$", text, re.M)
        listed = {name: sha256 for sha256, name in lines}
        if len(set(self.names)) < len(self.names):
            yield "the archive holds two files of one name"
        for name in listed | hashes:
            if name not in hashes:
                yield f"{name} is missing"
            elif name not in listed:
                yield f"{name} is not in the manifest"
            elif listed[name] != hashes[name]:
                yield f"{name} does not match the manifest"

    def _against_the_log(self, hashes: dict[str, str]) -> Iterator[str]:
        """A manifest is easily rewritten; the chain vouches for each file a second time."""
        vouched: set[Any] = set()
        previous = ""
        with self.archive.open(LOG) as lines:
            for number, line in enumerate(iter(lambda: lines.readline(MAX_BYTES), b""), 1):
                try:
                    entry = json.loads(line)
                    is_sound = entry["hash"] == chain_hash([entry[name] for name in HASHED_FIELDS])
                    after = json.loads(entry["after"] or "{}")
                    vouched |= {after.get("sha256"), after.get("fingerprint")}
                except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                    yield f"line {number} of the log cannot be read"
                    return
                if not is_sound or entry["previous_hash"] != previous:
                    yield f"the log's chain breaks at line {number}"
                previous = entry["hash"]
        if self.fingerprint not in vouched:
            yield f"the log knows no version with the fingerprint of {STATEMENT} and {PROJECT_FILE}"
        for name, sha256 in hashes.items():
            is_document = name in (DOCUMENTS | DESIGN_DOCUMENTS).values()
            if (is_document or name.startswith("evidence/")) and sha256 not in vouched:
                yield f"{name} is not a file that the log knows"
