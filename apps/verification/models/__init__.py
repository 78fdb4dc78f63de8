from .buyers import BuyerLink, Confirmation
from .decisions import Decision, DesignDecision, DesignRevision, Outcome, Reopening
from .findings import Finding, Response
from .marks import Mark, PrivateNote, Sample
from .versions import AnyVersion, DesignVersion, Review, Version

__all__ = [
    "AnyVersion",
    "BuyerLink",
    "Confirmation",
    "Decision",
    "DesignDecision",
    "DesignRevision",
    "DesignVersion",
    "Finding",
    "Mark",
    "Outcome",
    "PrivateNote",
    "Reopening",
    "Response",
    "Review",
    "Sample",
    "Version",
]
