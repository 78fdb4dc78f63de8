from .buyers import BuyerLink, Confirmation
from .findings import Finding, Response
from .marks import Mark, PrivateNote, Sample
from .versions import Decision, Reopening, Review, Version, versions_of

__all__ = [
    "BuyerLink",
    "Confirmation",
    "Decision",
    "Finding",
    "Mark",
    "PrivateNote",
    "Reopening",
    "Response",
    "Review",
    "Sample",
    "Version",
    "versions_of",
]
