from functools import cache

from django.db.models import QuerySet

from apps.common.search import fold

from .models import LogEntry


def search_log(query: str) -> list[int] | QuerySet[LogEntry, int]:
    """Return the ids of the entries whose label or author has the query in it, newest first."""
    entries, wanted = LogEntry.objects.reverse(), fold(query)
    if not wanted:
        return entries.values_list("pk", flat=True)
    matches = cache(lambda text: wanted in fold(text))
    rows = entries.values_list("pk", "label", "actor")
    return [pk for pk, label, actor in rows if matches(label) or matches(actor)]
