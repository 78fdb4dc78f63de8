from .buyers import BuyerLink, Confirmation
from .designs import DesignDecision, DesignRevision, DesignVersion, design_versions_of
from .findings import Finding, Response
from .marks import Mark, PrivateNote, Sample
from .versions import Decision, Reopening, Review, Version, versions_of

__all__ = [
    "BuyerLink",
    "Confirmation",
    "Decision",
    "DesignDecision",
    "DesignRevision",
    "DesignVersion",
    "Finding",
    "Mark",
    "PrivateNote",
    "Reopening",
    "Response",
    "Review",
    "Sample",
    "Version",
    "design_versions_of",
    "versions_of",
]
