"""Every URL against every role. A new URL fails here until it has a case."""

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django_scopes import scope

from apps.accounts.models import User
from apps.imports.services import start_import
from apps.jobs.embedded import run_waiting_jobs
from apps.monitoring.models import Calibration
from apps.projects.models import Invitation
from apps.projects.services import set_archived
from apps.reports.services import request_document
from apps.team.invitations import invite
from apps.verification.services.findings import raise_finding
from apps.verification.services.submissions import submit

from .cast import PASSWORD, Team, client_of
from .files import with_design, with_records

MANAGER = {"manager"}
EDITORS = {"manager", "staff"}
VERIFIER = {"verifier"}
MEMBERS = {"manager", "staff", "verifier", "viewer"}
ADMINISTRATOR = {"administrator"}
SIGNED_IN = MEMBERS | ADMINISTRATOR | {"outsider"}
ANYONE = SIGNED_IN | {"anonymous"}

# Who may GET, and who may POST if that differs.
CASES = {
    "setup": ANYONE,
    "account_login": ANYONE,
    "set_password": ANYONE,
    "account_logout": ANYONE,
    "account_reset_password": ANYONE,
    "mfa_authenticate": ANYONE,
    "invitation": ANYONE,
    "health": ANYONE,
    "ready": ANYONE,
    "account_reauthenticate": SIGNED_IN,
    "mfa_reauthenticate": SIGNED_IN,
    "mfa_index": SIGNED_IN,
    "mfa_activate_totp": SIGNED_IN,
    "mfa_deactivate_totp": SIGNED_IN,
    "mfa_view_recovery_codes": SIGNED_IN,
    "mfa_generate_recovery_codes": SIGNED_IN,
    "require_two_factor": MANAGER,
    "withdraw": MANAGER,
    "resume": SIGNED_IN,
    "account": SIGNED_IN,
    "account_change_password": SIGNED_IN,
    "accounts": ADMINISTRATOR,
    "password_link": ADMINISTRATOR,
    "edit_account": ADMINISTRATOR,
    "appoint_manager": ADMINISTRATOR,
    "change_address": SIGNED_IN,
    "confirm_address": SIGNED_IN,
    "manual": ANYONE,
    "manual_page": ANYONE,
    "manual_picture": ANYONE,
    "invitation_link": MANAGER,
    "archive_project": MANAGER,
    "delete_project": MANAGER,
    "home": SIGNED_IN,
    "new_project": SIGNED_IN,
    "import_project": SIGNED_IN,
    "project": MEMBERS,
    "edit_project": MANAGER,
    "export_project": MEMBERS,
    "members": (MEMBERS, MANAGER),
    "edit_member": MANAGER,
    "new_crediting": MANAGER,
    "fixed": (MEMBERS, MANAGER),
    "check_fixed": MANAGER,
    "edit_crediting": MANAGER,
    "delete_crediting": MANAGER,
    "new_period": EDITORS,
    "period": MEMBERS,
    "edit_period": EDITORS,
    "delete_period": MANAGER,
    "notes": EDITORS,
    "section": (MEMBERS, EDITORS),
    "year": (MEMBERS, EDITORS),
    "check_year": EDITORS,
    "check_section": EDITORS,
    "new_row": EDITORS,
    "results": MEMBERS,
    "step": MEMBERS,
    "submit": EDITORS,
    "review": MEMBERS,
    "version": (MEMBERS, VERIFIER),
    "version_results": MEMBERS,
    "version_step": MEMBERS,
    "report": MEMBERS,
    "download_report": MEMBERS,
    "report_status": MEMBERS,
    "history": MEMBERS,
    "notices": SIGNED_IN,
    "evidence": (MEMBERS, EDITORS),
    "value": (MEMBERS, EDITORS),
    "readings": (MEMBERS, EDITORS),
    "files": MEMBERS,
    "evidence_file": MEMBERS,
    "preview": MEMBERS,
    "remove_file": EDITORS,
    "instruments": MEMBERS,
    "new_instrument": EDITORS,
    "instrument": (MEMBERS, EDITORS),
    "edit_instrument": EDITORS,
    "delete_instrument": EDITORS,
    "edit_calibration": EDITORS,
    "delete_calibration": EDITORS,
    "records": MEMBERS,
    "browse": MEMBERS,
    "spread": MEMBERS,
    "sample": (MEMBERS, VERIFIER),
    "correct_record": EDITORS,
    "remove_records": EDITORS,
    "export_records": MEMBERS,
    "import_records": EDITORS,
    "import_columns": EDITORS,
    "import_preview": EDITORS,
    "import_rows": MEMBERS,
    "take_back_import": EDITORS,
    "add_record": EDITORS,
    "survey_form": MEMBERS,
    "survey_sheet": MEMBERS,
    "queue": SIGNED_IN,
    "confirm": ANYONE,
    "findings": MEMBERS,
    "finding": (MEMBERS, EDITORS | VERIFIER),
    "new_finding": VERIFIER,
    "mark": VERIFIER,
    "buyers": MEMBERS,
    "ask_buyer": VERIFIER,
    "buyer_letter": VERIFIER,
    "versions": MEMBERS,
    "compare": MEMBERS,
    "decide": VERIFIER,
    "recall": EDITORS,
    "reopen": MANAGER | VERIFIER,
    "design": MEMBERS,
    "design_page": (MEMBERS, MANAGER),
    "check_design_page": MANAGER,
    "new_design_row": MANAGER,
    "design_value": (MEMBERS, MANAGER),
    "estimate": (MEMBERS, MANAGER),
    "validation": (MEMBERS, MANAGER),
    "design_version": (MEMBERS, VERIFIER),
    "new_design_finding": VERIFIER,
    "design_summary": MEMBERS,
    "download_summary": MEMBERS,
    "summary_status": MEMBERS,
    "design_mark": VERIFIER,
    "what_if": MEMBERS,
}
NEED_TWO_FACTOR = ("mfa_deactivate_totp", "mfa_view_recovery_codes")


def patterns(resolver):
    for pattern in resolver.url_patterns:
        yield from patterns(pattern) if isinstance(pattern, URLResolver) else [pattern]


PARAMETERS = {
    pattern.name: list(pattern.pattern.converters) for pattern in patterns(get_resolver())
}


def furnish(team):
    """Something for each URL parameter to name."""
    with scope(project=team.project.pk):
        evidence = team.attach("electricity")
        upload = start_import(
            by=team.staff,
            period=team.period(1),
            kind="survey",
            file=ContentFile(b"area (ha)\n5", name="a.csv"),
        )
        finding = raise_finding(by=team.verifier, version=team.submit(), kind="CL", text="Why?")
        calibration = Calibration.objects.get()
        invite(by=team.manager, email="new@test.example", role="staff")
        invitation = Invitation.objects.get()
        design = submit(by=team.manager, submittable=team.crediting(1))
        summary = request_document(by=team.viewer, submittable=design.submittable, kind="summary")
        report = request_document(by=team.viewer, submittable=team.period(1), kind="monitoring")
    run_waiting_jobs()
    return {
        "project_id": team.project.pk,
        "member_id": team.viewer.pk,
        "report_id": report.pk,
        "summary_id": summary.pk,
        "invitation_id": invitation.pk,
        "user_id": team.viewer.user_id,
        "evidence_id": evidence.pk,
        "import_id": upload.pk,
        "finding_id": finding.pk,
        "instrument_id": calibration.instrument_id,
        "calibration_id": calibration.pk,
        "address": "electricity",
        "kind": "survey",
        "row": 1,
        "buyer": 1,
        "period": 1,
        "crediting": 1,
        "version": 1,
        "slug": "energy",
        "key": "ER",
        "token": "made-up",
        "uidb64": "MQ",
        "stranded": team.project.pk,
        "page": "staff",
        "picture": "results",
    }


def url_for(name, arguments):
    arguments = {**arguments, "key": "fuels"} if name.endswith("_row") else arguments
    arguments = {**arguments, "slug": "estimate-energy"} if "design" in name else arguments
    return reverse(name, kwargs={key: arguments[key] for key in PARAMETERS[name]})


@pytest.fixture(autouse=True)
def quick_pdfs(monkeypatch):
    for module in ("monitoring_report", "design_summary"):
        monkeypatch.setattr(f"apps.reports.{module}.render_pdf", lambda *arguments: b"%PDF")


def test_every_url_has_a_case():
    assert sorted(pattern.name for pattern in patterns(get_resolver())) == sorted(CASES)


def outcome(client, method, url):
    with transaction.atomic():
        response = getattr(client, method)(url)
        transaction.set_rollback(True)
    if response.status_code == 302 and response.url.startswith(reverse("account_login") + "?next"):
        return "sign in"
    return {403: "forbidden", 404: "not found"}.get(response.status_code, "let in")


@pytest.mark.parametrize("role", sorted(ANYONE))
def test_each_role_gets_what_it_may_and_no_more(db, role):
    User.objects.create_superuser("administrator@test.example", "Administrator", PASSWORD)
    arguments = furnish(Team(with_design(with_records())))
    wrong = []
    for name, allowed in CASES.items():
        for method, roles in zip(
            ("get", "post"),
            allowed if isinstance(allowed, tuple) else (allowed, allowed),
            strict=True,
        ):
            if name in ("setup", "confirm", "invitation"):
                wanted = "not found"  # the token is made up
            elif name in NEED_TWO_FACTOR and role in roles:
                continue  # Without it there is no such page; tests/accounts has them.
            elif role in roles:
                wanted = "let in"
            elif role == "anonymous":
                wanted = "sign in"
            else:
                is_outside = "project_id" in PARAMETERS[name] and role not in MEMBERS
                wanted = "not found" if is_outside else "forbidden"
            client = Client() if role == "anonymous" else client_of(role)
            if (got := outcome(client, method, url_for(name, arguments))) != wanted:
                wrong.append(f"{method} {name}: {got}, not {wanted}")
    assert wrong == []


@pytest.mark.parametrize("role", ["manager", "verifier"])
def test_in_an_archived_project_everyone_gets_what_a_viewer_does(db, role):
    team = Team(with_design(with_records()))
    arguments, client, wrong = furnish(team), client_of(role), []
    set_archived(by=team.manager, archived=True)
    for name in (name for name in CASES if "project_id" in PARAMETERS[name]):
        allowed = CASES[name] if isinstance(CASES[name], tuple) else (CASES[name],) * 2
        for method, roles in zip(("get", "post"), allowed, strict=True):
            ends_it = name in ("archive_project", "delete_project") and role in roles
            wanted = "let in" if "viewer" in roles or ends_it else "forbidden"
            if (got := outcome(client, method, url_for(name, arguments))) != wanted:
                wrong.append(f"{method} {name}: {got}, not {wanted}")
    assert wrong == []


def test_a_member_of_two_projects_cannot_reach_one_through_the_other(db):
    ours, theirs = (furnish(Team(with_design(with_records()))) for _each in range(2))
    mixed = {**theirs, "project_id": ours["project_id"]}
    names = [
        name
        for name, converters in PARAMETERS.items()
        if "project_id" in converters and any(key.endswith("_id") for key in converters[1:])
    ]
    assert names
    for name in names:
        allowed = CASES[name][0] if isinstance(CASES[name], tuple) else CASES[name]
        client = client_of(min(allowed))
        assert "not found" in {outcome(client, m, url_for(name, mixed)) for m in ("get", "post")}, (
            name
        )
        assert outcome(client, "post", url_for(name, mixed)) != "let in", name
