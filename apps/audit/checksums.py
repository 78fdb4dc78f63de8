import hashlib
from typing import IO


def sha256_of(stream: IO[bytes]) -> str:
    checksum = hashlib.sha256()
    while chunk := stream.read(2**20):
        checksum.update(chunk)
    return checksum.hexdigest()
