from collections import defaultdict

from django.db.models import QuerySet

from apps.calculation.engine.evaluation import PeriodResult
from apps.calculation.statement.schema import StatedFile

from .models import Citation, Evidence


class CitedFiles:
    """Collects a statement's evidence, each file once with all that it supports."""

    def __init__(self, citations: QuerySet[Citation], result: PeriodResult) -> None:
        self.uses: defaultdict[Evidence, list[tuple[str, str]]] = defaultdict(list)
        for citation in citations.select_related("evidence"):
            if citation.row and citation.row not in result.context.rows(citation.key):
                continue  # a form that is being checked has removed it
            name = result.project.methodology.name_of(citation.address, result.context)
            self.add(citation.evidence, name, str(citation.address))

    def add(self, file: Evidence, purpose: str, address: str = "") -> None:
        self.uses[file].append((purpose, address))

    def stated(self) -> tuple[StatedFile, ...]:
        files = []
        for file, uses in self.uses.items():
            addresses = tuple(address for _purpose, address in uses if address)
            purposes = tuple(dict.fromkeys(purpose for purpose, _address in uses))
            about = (file.pk, file.name, file.size, file.sha256, file.media_type)
            files.append(StatedFile(*about, addresses, purposes))
        return tuple(files)
