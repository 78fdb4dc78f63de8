import hashlib
import json
import subprocess
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command

from apps.reports.models import DocumentKind, Report
from apps.verification.services.buyers import ask_buyer
from apps.verification.services.findings import raise_finding, respond
from apps.verification.services.private_notes import save_private_note

from ..files import DELIVERIES, SURVEY, case, encoded, meter, periods_of
from ..pages import pdf_text, text_of
from ..processes import manage
from .office import recalculated


def test_one_periods_figures_are_the_same_everywhere(make_team, tmp_path):
    """With a survey, a late calibration and a deficit brought forward."""
    document = case("cane-molasses")
    first, second, _third = periods_of(document)
    first["values"].update(cane_area=55_800, forest_dry_matter=127)
    rows = [
        ["2009-02-01", "North", "1", 9_400_000, "transport", "TH"],
        ["2009-08-01", "North", "2", 30_000_000, "transport", "TH"],
    ]
    second.update(survey=SURVEY, deliveries={**DELIVERIES, "rows": rows})
    document["instruments"] = [
        meter(("2008-01-01", "2008-12-31"), ("2009-03-01", "2010-12-31", 0.5))
    ]
    (tmp_path / "project.json").write_bytes(encoded(document))
    printed = json.loads(manage("calculate", tmp_path / "project.json", "--json").stdout)[
        "periods"
    ][1]
    # 9,400,000 l less 0.5%; and 200 ha × 127 × 11/6 = 46,566.67 against the first year's 32,091.44.
    assert printed["steps"]["ethanol_used.corrected"] == "39353000"
    assert int(float(printed["emission_reductions"]) - 14_475.2315) == printed["creditable"] > 0
    names = ("baseline_emissions", "project_emissions", "emission_reductions")
    figures = [
        *(f"{float(printed[name]):,.2f}" for name in names),
        "14,475.23",
        f"{printed['creditable']:,}",
    ]

    team = make_team(document)
    team.accept(team.submit(1))
    version = team.submit(2)
    finding = raise_finding(by=team.verifier, version=version, kind="CL", text="Which meter?")
    respond(
        by=team.staff,
        finding=finding,
        action="reply",
        text="The loading bay's.",
        file=ContentFile(b"%PDF-photo", name="photo.pdf"),
    )
    respond(by=team.verifier, finding=finding, action="close", text="Seen on site.")
    team.accept(version)
    (tmp_path / "pack.zip").write_bytes(team.document(DocumentKind.PACK, 2))
    pack = ZipFile(tmp_path / "pack.zip")
    monitoring, verification = (
        pdf_text(pack.read(f"{kind}-report.pdf")) for kind in ("monitoring", "verification")
    )
    for text in (text_of(team.get("viewer", "results", 2)), monitoring, verification):
        assert [figure for figure in figures if figure not in text] == []
    (sheet,) = recalculated(tmp_path, [pack.read("calculation.xlsx")])
    assert [sheet[name] for name in (*names, "creditable")] == pytest.approx(
        [float(printed[name]) for name in (*names, "creditable")]
    )

    for fact in (
        "Calibrated on 1 March 2009",
        "no valid calibration from 1 January 2009 to 28 February 2009",
        "lists 3 farms",
        "Line diagram",
    ):
        assert fact in monitoring
    for fact in (
        f"certifies {printed['creditable']:,} tCO",
        "Which meter?",
        "Seen on site.",
        "North 39,400,000 39,400,000",
        "threshold is 2%",
    ):
        assert fact in verification
    assert pack.read("monitoring-report.pdf") == team.document(DocumentKind.MONITORING, 2)
    pack.extractall(tmp_path / "pack")
    assert (
        subprocess.run(
            ["sha256sum", "-c", "--quiet", "SHA256SUMS"], cwd=tmp_path / "pack"
        ).returncode
        == 0
    )
    assert sorted(path.name[9:] for path in (tmp_path / "pack" / "evidence").iterdir()) == [
        "letter.pdf",
        "photo.pdf",
    ]
    checked = manage("check_pack", tmp_path / "pack.zip", STILLBOOK_DATA_DIR=tmp_path / "empty")
    assert f"{printed['creditable']:,} creditable" in checked.stdout
    assert version.snapshot.fingerprint in checked.stdout
    assert list((tmp_path / "empty").iterdir()) == []


@pytest.fixture
def submitted(plant, monkeypatch):
    for module in ("monitoring_report", "verification_report"):
        monkeypatch.setattr(f"apps.reports.{module}.render_pdf", lambda html, *rest: html.encode())
    plant.attach("electricity")
    plant.version = plant.submit()
    return plant


def altered(content, change, *, mend_manifest):
    with ZipFile(BytesIO(content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    change(files)
    if mend_manifest:
        listed = (
            f"{hashlib.sha256(data).hexdigest()}  {name}\n"
            for name, data in files.items()
            if name != "SHA256SUMS"
        )
        files["SHA256SUMS"] = "".join(listed).encode()
    out = BytesIO()
    with ZipFile(out, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


def replacing(start, old, new):
    def change(files):
        name = next(file for file in files if file.startswith(start))
        assert old in files[name]
        files[name] = files[name].replace(old, new)

    return change


@pytest.mark.parametrize(
    ("change", "mend_manifest", "fault"),
    [
        (replacing("evidence/", b"ledger", b"Ledger"), False, "does not match the manifest"),
        (replacing("evidence/", b"ledger", b"Ledger"), True, "ledger.pdf is missing or altered"),
        (replacing("monitoring", b"32,091", b"42,091"), True, "not a file that the log knows"),
        (replacing("project", b": 9400", b": 400"), True, "but recomputes to"),
        (
            replacing("statement", b"32091,", b"42091,"),
            True,
            "knows no version with the fingerprint",
        ),
        (replacing("log", b"Test staff", b"Test other"), True, "chain breaks"),
        (lambda files: files.pop("calculation.xlsx"), True, "calculation.xlsx is missing"),
        (lambda files: files.update(extra=b""), False, "extra is not in the manifest"),
    ],
)
def test_an_altered_pack_is_caught(submitted, tmp_path, change, mend_manifest, fault):
    (tmp_path / "pack.zip").write_bytes(
        altered(submitted.document(DocumentKind.PACK), change, mend_manifest=mend_manifest)
    )
    with pytest.raises(CommandError, match=fault) as failure:
        call_command("check_pack", tmp_path / "pack.zip", stdout=StringIO())
    assert failure.value.returncode == 1


def test_what_is_no_pack_is_bad_input(tmp_path):
    (tmp_path / "pack.zip").write_bytes(b"Not an archive")
    with pytest.raises(CommandError) as failure:
        call_command("check_pack", tmp_path / "pack.zip")
    assert failure.value.returncode == 2


def test_a_pack_holds_no_private_note_and_no_buyers_link(submitted):
    save_private_note(
        by=submitted.verifier, period=submitted.version.period, text="a private doubt"
    )
    buyer = submitted.version.snapshot.statement.buyers[0]
    link, _is_mailed = ask_buyer(
        by=submitted.verifier, version=submitted.version, buyer=buyer, email="", site=""
    )
    with ZipFile(BytesIO(submitted.document(DocumentKind.PACK))) as pack:
        everything = b"".join(map(pack.read, pack.namelist()))
    assert b"Request to Oil company" in everything
    assert b"private doubt" not in everything
    assert link.split("/")[2].encode() not in everything


def test_a_verification_report_is_a_draft_until_the_decision_and_then_stays(submitted):
    assert b"DRAFT" in submitted.document(DocumentKind.VERIFICATION)
    far = raise_finding(
        by=submitted.verifier, version=submitted.version, kind="FAR", text="Fit a meter."
    )
    assert b"Fit a meter." in submitted.document(DocumentKind.VERIFICATION)
    submitted.accept(submitted.version)
    respond(by=submitted.verifier, finding=far, action="close", text="A year later.")
    final = submitted.document(DocumentKind.VERIFICATION)
    assert b"DRAFT" not in final
    assert b"A year later." not in final
    assert (submitted.document(DocumentKind.VERIFICATION), Report.objects.count()) == (final, 1)
