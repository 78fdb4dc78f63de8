"""A methodology or a scheme is added by declaring it. Expected values are worked out by hand."""

import io
import json
import re
from dataclasses import replace
from datetime import date
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django_scopes import scope

from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.records.survey import Figure
from apps.calculation.schemes.credits.scheme import CREDITS
from apps.jobs.embedded import run_waiting_jobs
from apps.projects.models import Member
from apps.projects.services import add_member
from apps.verification.models import Decision

from ..cast import Team, client_of, user
from ..pages import Form, body_of, text_of
from ..test_access import CASES, PARAMETERS
from . import invented

SUPPLIERS = b"Supplier,Weight (kg),Distance (km)\nNorth,900000,20\nSouth,300000,60\n"
DELIVERIES = (
    b"date,buyer,invoice,volume (kg),use,country\n"
    b"2020-03-01,Kiln,A1,600000,transport,TH\n2020-09-01,Kiln,A2,400000,transport,TH\n"
    b"2020-09-02,Trader,A3,50000,export,PH\n"
)


@pytest.fixture(autouse=True)
def declared(monkeypatch):
    for methodology in (invented.PELLETS, invented.FOOTPRINT):
        monkeypatch.setitem(METHODOLOGIES, methodology.key, methodology)


@pytest.fixture
def start(db):
    """Creates a project and its first period through the forms."""
    with scope(project=[]):

        def create(key):
            Form.open(client_of("manager"), reverse("new_project")).submit(
                name="Invented", methodology_key=key, host_country="TH", start=date(2020, 1, 1)
            )
            pk = user("manager").memberships.model._base_manager.get().project_id
            entered.append(scope(project=pk))
            entered[0].__enter__()
            for role in ("staff", "verifier", "viewer"):
                add_member(by=Member.objects.get(role="manager"), user=user(role), role=role)
            team = Team.stored(pk)
            team.form("staff", "new_period").submit()
            return team

        entered = []
        yield create
        entered[0].__exit__(None, None, None)


def import_file(team, kind, content):
    page = team.form("staff", "import_records", 1, kind).submit(
        file=SimpleUploadedFile("list.csv", content)
    )
    run_waiting_jobs()
    columns = Form.open(client_of("staff"), page.wsgi_request.path)
    preview = columns.submit()
    seen = re.search(r'name="commit"\s+value="(\w+)"', preview.content.decode())[1]
    return columns.again(preview, having="commit").submit(commit=seen)


def every_page(team, **arguments):
    """Opens each page of the project as whoever may, and returns all the text."""
    known = {"project_id": team.project.pk, "period": 1, "crediting": 1, "version": 1, **arguments}
    texts = {}
    for name, parameters in PARAMETERS.items():
        if "project_id" in parameters and set(parameters) <= known.keys():
            roles = CASES[name][0] if isinstance(CASES[name], tuple) else CASES[name]
            url = reverse(name, kwargs={key: known[key] for key in parameters})
            response = client_of(min(roles)).get(url, follow=True)
            assert response.status_code in (200, 404, 405), name
            if response.status_code == 200 and not response.streaming:
                texts[name] = text_of(response)
    return texts


def mentions(pages, words):
    found = {
        name: re.findall(f".{{0,30}}(?:{words}).{{0,20}}", pages[name], re.I) for name in pages
    }
    return {name: places for name, places in found.items() if places}


def command(name, tmp_path, content, *flags):
    (tmp_path / "file").write_bytes(content)
    out = io.StringIO()
    call_command(name, str(tmp_path / "file"), *flags, stdout=out)
    return out.getvalue()


def test_pellets_go_from_the_form_to_a_verified_pdf(start, tmp_path):
    team = start("pellets")
    team.type_in("plant", {"coal_factor": "1.5"})
    assert "1,200 t" in text_of(import_file(team, "suppliers", SUPPLIERS))
    import_file(team, "deliveries", DELIVERIES)
    # 1,000 t × 1.5, less 1,200 t × 30 km × 0.0001, less 1% of 1,200 t.
    assert (team.used("haul"), str(team.figures().emission_reductions)) == (30, "1484.4000")
    submit = team.form("staff", "submit", 1)
    assert "Submit 1,484 tonnes" in text_of(submit.response)
    submit.submit()

    assert "Kiln has not confirmed 1,000 t." in text_of(team.get("verifier", "decide", 1, 1))
    team.form("verifier", "sample", 1, "suppliers").submit(size="1")
    pages = every_page(
        team, slug="plant", kind="suppliers", key="ER", address="haul", buyer=1, row=1
    )
    assert "from the supplier list" in pages["value"]
    assert "1 suppliers" in pages["sample"]
    assert mentions(pages, "litre|farms|farm survey|cane") == {}
    team.form("verifier", "buyer_letter", 1, 1, 1).submit(
        litres="1,000,000 kg",
        claims_no_credits="on",
        signatory="Buyer",
        file=SimpleUploadedFile("letter.pdf", b"%PDF-1.4 letter"),
    )
    team.form("verifier", "decide", 1, 1).submit(outcome="positive")

    assert "The verifier certifies 1,484 tCO₂e" in team.pdf("verification")
    report = team.pdf("monitoring")
    assert "The survey lists 2 suppliers with 1,200 t." in report
    assert "3 deliveries Tonnes Counted 1,000" in report
    pack = team.document("pack")
    assert "1,484 creditable" in command("check_pack", tmp_path, pack)
    workbook = ZipFile(io.BytesIO(ZipFile(io.BytesIO(pack)).read("calculation.xlsx")))
    assert b"SUMPRODUCT(Suppliers!$B$2:$B$3,Suppliers!$C$2:$C$3)" in b"".join(
        map(workbook.read, workbook.namelist())
    )
    call_command("check_integrity", stdout=io.StringIO())


def test_an_intensity_stays_an_intensity(start, tmp_path):
    team = start("footprint")
    team.type_in("plant", {"field": "17,100", "energy": "1,000"})  # 17.1, and 11.3 by default
    submit = team.form("staff", "submit", 1)
    assert "Submit 28.4 gCO₂e/MJ" in text_of(submit.response)
    submit.submit()
    url = team.url("new_finding", 1, 1) + "?about=field"
    raised = Form.open(client_of("verifier"), url).submit(kind="FAR", text="Low.", correct="17,600")
    assert "+0.50 gCO₂e/MJ" in text_of(raised)
    pages = every_page(team, slug="plant", kind="values", key="E", address="field")
    del pages["new_crediting"]  # every project still has the CDM's calendar
    pages["home"] = text_of(client_of("viewer").get("/")).partition("Invented")[2]
    pages["queue"] = text_of(client_of("verifier").get(reverse("queue")))
    assert "Carbon intensity 28.4 gCO₂e/MJ" in pages["results"]
    team.form("verifier", "decide", 1, 1).submit(outcome="positive")

    pages |= {kind: team.pdf(kind) for kind in ("monitoring", "verification")}
    assert "The verifier certifies 28.4 gCO₂e/MJ" in pages["verification"]
    assert Decision.objects.get().certified is None
    assert mentions(pages, "tCO₂e|tonnes|creditable|leakage|reductions|deficit") == {}
    checked = command("check_pack", tmp_path, team.document("pack"))
    assert "Recomputed: 28.4 gCO2e/MJ of intensity, with edition 1." in checked

    file = body_of(team.get("viewer", "export_project"))
    output = json.loads(command("calculate", tmp_path, file, "--json", "--set", "processing=10"))
    (period,) = output.pop("periods")
    assert (period["growing"], period["intensity"], output) == ("17.1", "27.1", {})
    assert "creditable" not in period
    # Less is better here, so a value below the default is the one to warn of.
    assert "1.30 gCO₂e/MJ less than the default" in period["checks"][0]["message"]


def test_credits_refuse_a_result_that_is_not_in_tonnes():
    *parts, _reductions = invented.PELLETS.chapters
    intensity = invented.chapter("ER", "Intensity", invented.processing, "gCO2e/MJ")
    with pytest.raises(TypeError, match="credits needs a step ER in tCO2e from pellets"):
        replace(invented.PELLETS, chapters=(*parts, intensity))
    with pytest.raises(TypeError, match="credits needs a step BE"):
        replace(invented.FOOTPRINT, scheme=CREDITS)


def test_a_period_that_breaks_a_condition_gets_no_positive_opinion(start):
    team = start("footprint")
    team.type_in("plant", {"field": "17,100", "energy": "1,000", "cleared": "yes"})
    team.form("staff", "submit", 1).submit()
    refused = team.form("verifier", "decide", 1, 1).submit(outcome="positive")
    assert "The methodology does not apply to this period." in text_of(refused)
    assert not Decision.objects.exists()


def test_a_figure_shown_without_decimals_is_neither_cut_off_nor_added_up(monkeypatch, tmp_path):
    whole = invented.INTENSITY.result._replace(places=0)
    scheme = replace(invented.INTENSITY, result=whole, certified=whole)
    monkeypatch.setitem(METHODOLOGIES, "footprint", replace(invented.FOOTPRINT, scheme=scheme))
    period = {
        "start": "2020-01-01",
        "end": "2020-12-31",
        "values": {"field": 17500, "energy": 1000},
    }
    crediting = {"kind": "fixed", "start": "2020-01-01", "years": 1, "monitoring_periods": [period]}
    about = {"format": "stillbook/1", "name": "Invented", "methodology": "footprint"}
    file = json.dumps({**about, "host_country": "TH", "crediting_periods": [crediting]}).encode()
    output = json.loads(command("calculate", tmp_path, file, "--json"))
    assert (output.pop("periods")[0]["intensity"], output) == ("28.8", {})


def test_a_slip_in_a_declaration_fails_at_once():
    survey, sales = invented.SUPPLIERS, invented.PELLETS.sales
    with pytest.raises(TypeError, match="footprint has no nowhere"):
        replace(invented.FOOTPRINT, scheme=replace(invented.INTENSITY, counted="nowhere"))
    with pytest.raises(TypeError, match="pellets has no nowhere"):
        replace(
            invented.PELLETS, surveys=(replace(survey, figures=(Figure("nowhere", ("weight",)),)),)
        )
    with pytest.raises(TypeError, match="has no column wieght"):
        replace(survey, figures=(Figure("straw", ("wieght",)),))
    with pytest.raises(ValueError, match="“stove” is not a unit"):
        replace(invented.PELLETS, sales=sales._replace(unit=sales.unit._replace(symbol="stove")))
