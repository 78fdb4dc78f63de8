"""No page asks the database more often because there is more in it."""

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django_scopes import scope

from apps.projects.services import add_member
from apps.verification.services.findings import raise_finding, respond
from apps.verification.services.marks import set_mark

from .cast import Team, client_of, user
from .files import case, meter, periods_of
from .test_access import CASES, PARAMETERS, url_for

PAGES = [
    name
    for name, converters in PARAMETERS.items()
    if set(converters) <= {"project_id", "period", "crediting", "slug", "version", "address"}
    and "design_" not in name
]


def grown(size):
    """With `size` verified periods, then a submitted one and a draft, and `size` of all else."""
    document = case("rice-all-sources")
    crediting, first = document["crediting_periods"][0], periods_of(document)[0]
    crediting.update(start="2008-01-01", years=7)
    document["crediting_periods"] = [crediting]
    crediting["monitoring_periods"] = [
        {**first, "start": f"{year}-01-01", "end": f"{year}-12-31"}
        for year in range(2008, 2010 + size)
    ]
    calibration = ("2007-01-01", "2020-01-01")
    document["instruments"] = [meter(calibration, serial=f"M-{count}") for count in range(size)]
    team = Team(document)
    with scope(project=team.project.pk):
        for count in range(size):
            add_member(by=team.manager, user=user(f"viewer-{count}"), role="viewer")
            for number in (size + 1, size + 2):
                team.attach("ethanol_used", content=b"%d" % count, number=number)
            team.accept(team.submit(count + 1))
        version = team.submit(size + 1)
        for count, address in zip(
            range(size), version.snapshot.statement.named_values(), strict=False
        ):
            finding = raise_finding(by=team.verifier, version=version, kind="CL", text=str(count))
            respond(by=team.staff, finding=finding, text="So.", action="reply")
            set_mark(by=team.verifier, version=version, address=address, checked=True)
    return team


def counts(size):
    team, found = grown(size), {}
    known = {
        "project_id": team.project.pk,
        "crediting": 1,
        "slug": "sales",
        "version": 1,
        "address": "ethanol_used",
    }
    for role in ("manager", "verifier"):
        client = client_of(role)
        for name in PAGES:
            for step in (1, 2):
                url = url_for(name, {**known, "period": size + step})
                with CaptureQueriesContext(connection) as queries:
                    client.get(url)
                found[role, name, step] = len(queries)
    return found


def test_no_pages_query_count_grows(db):
    few, many = counts(2), counts(5)
    assert len(PAGES) > len(CASES) / 2
    assert {page: (few[page], many[page]) for page in few if many[page] > few[page]} == {}
