import hashlib
from collections.abc import Iterable
from typing import IO


def sha256_of(stream: IO[bytes]) -> str:
    checksum = hashlib.sha256()
    while chunk := stream.read(2**20):
        checksum.update(chunk)
    return checksum.hexdigest()


def write_with_sha256(chunks: Iterable[bytes], out: IO[bytes]) -> str:
    checksum = hashlib.sha256()
    for chunk in chunks:
        checksum.update(chunk)
        out.write(chunk)
    return checksum.hexdigest()


def token_hash(token: str) -> str:
    """Return what is stored of a one-time link."""
    return hashlib.sha256(token.encode()).hexdigest()


def digest(*parts: object) -> str:
    return hashlib.sha256(repr([str(part) for part in parts]).encode()).hexdigest()[:16]
