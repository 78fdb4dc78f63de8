import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from PIL import Image
from pypdf import PdfReader

from apps.jobs.embedded import run_waiting_jobs
from apps.reports.models import Report
from apps.reports.pdf import ASSETS, read_asset

from ..files import CASES, DROP, case, encoded, periods_of, variant
from ..pages import body_of, pdf_text, text_of


@pytest.fixture
def rice(make_team):
    return make_team(case("rice-all-sources"))


def download(team):
    team.form("viewer", "report", 1).submit()
    run_waiting_jobs()
    return body_of(team.get("viewer", "download_report", Report.objects.latest("pk").pk))


def test_a_stand_in_is_shown_as_one(tmp_path):
    document = case("cane-short-periods")
    for period in periods_of(document):
        del period["values"]["forest_dry_matter"]
    file, out = tmp_path / "project.json", tmp_path / "out.pdf"
    file.write_bytes(encoded(document))
    call_command("report", file, "--period=2", f"--pdf={out}", stdout=io.StringIO())
    text = pdf_text(out.read_bytes())
    assert "450 t/ha" in text
    assert "A conservative stand-in" in text


def test_the_command_writes_a_draft_in_the_reports_structure(tmp_path):
    call_command(
        "report",
        CASES / "rice-long-an.json",
        "--period=2",
        f"--pdf={tmp_path / 'out.pdf'}",
        stdout=io.StringIO(),
    )
    text = pdf_text((tmp_path / "out.pdf").read_bytes())
    for part in (
        "A.5",
        "B.2",
        "C. Monitoring system",
        "D.1",
        "D.2",
        "D.3",
        "E.1",
        "E.4",
        "E.5",
        "E.6",
        "Annex 1",
        "Annex 2",
        "Annex 3",
    ):
        assert part in text
    for fact in (
        "DRAFT",
        "1 December 2009 to 30 November 2010",
        "53,431.13",
        "53,326.14",
        "2009 31 4,529.07",
    ):
        assert fact in text


@pytest.mark.parametrize(
    ("period", "out", "cause"),
    [
        (0, "a.pdf", "has 1 monitoring"),
        (2, "a.pdf", "has 1 monitoring"),
        (1, "no/a.pdf", "cannot be written"),
        (1, "in.json", "project file itself"),
    ],
)
def test_the_command_refuses_bad_arguments(tmp_path, period, out, cause):
    (tmp_path / "in.json").write_bytes(encoded(case("rice-all-sources")))
    with pytest.raises(CommandError, match=cause) as refusal:
        call_command(
            "report", tmp_path / "in.json", f"--period={period}", f"--pdf={tmp_path / out}"
        )
    assert refusal.value.returncode == 2


def test_the_page_shows_progress_and_then_the_download(rice):
    assert b"<progress" in rice.form("viewer", "report", 1).submit().content
    run_waiting_jobs()
    assert "Download the PDF" in text_of(rice.get("viewer", "report", 1))


def test_a_version_is_rendered_once_from_its_frozen_figures(rice):
    version = rice.submit()
    rice.form("manager", "edit_project").submit(name="Renamed since")
    form = rice.form("viewer", "report", 1)
    text = pdf_text(download(rice))
    assert "42,755" in text
    assert version.snapshot.fingerprint in text
    assert "DRAFT" not in text
    assert "Renamed" not in text
    form.submit()
    assert Report.objects.count() == 1


def test_a_draft_is_not_offered_once_its_values_have_changed(rice):
    assert "DRAFT" in pdf_text(download(rice))
    rice.type_in("sales", {"ethanol_used": "30,000"})
    assert "Download" not in text_of(rice.get("viewer", "report", 1))
    # 30,000 × 0.021 × 18.9 × 44/12 × 0.99
    assert "43,222.41" in pdf_text(download(rice))


def test_an_unfinished_draft_says_what_it_lacks(make_team):
    text = pdf_text(download(make_team(variant("rice-all-sources", gasoline_carbon=DROP))))
    assert "Carbon content of gasoline: Missing" in text


def test_a_failure_is_shown_and_can_be_retried(rice, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("apps.reports.monitoring_report.render_pdf", lambda *arguments: 1 / 0)
        rice.form("viewer", "report", 1).submit()
        run_waiting_jobs()
    page = text_of(rice.get("viewer", "report", 1))
    assert "The PDF could not be made" in page
    assert "Try again" in page
    assert "42,755" in pdf_text(download(rice))


def test_thai_vietnamese_and_markup_print_as_they_were_typed(rice):
    markup = '<img src="x.png"><b>bold</b>'
    rice.form("manager", "edit_project").submit(location="ขอนแก่น Thuận Nghĩa Hòa", purpose=markup)
    content = download(rice)
    for words in ("ขอนแก่น", "Thuận Nghĩa Hòa", markup):
        assert words.replace(" ", "") in pdf_text(content).replace(" ", "")
    fonts = PdfReader(io.BytesIO(content)).pages[1]["/Resources"]["/Font"].values()
    assert any("Plex-Thai" in font.get_object()["/BaseFont"] for font in fonts)


@pytest.mark.parametrize("url", ["{outside}", ASSETS + "../manage.py", ASSETS + "css/none.css"])
def test_a_report_can_fetch_our_assets_and_nothing_else(tmp_path, url):
    (tmp_path / "outside.css").write_text("p {}")
    assert b"@page" in read_asset(ASSETS + "css/print.css")
    with pytest.raises(ValueError, match="not one of Stillbook's assets"):
        read_asset(url.format(outside=(tmp_path / "outside.css").as_uri()))


def test_the_report_is_a_pdfa_with_bookmarks_embedded_fonts_and_true_page_numbers(rice):
    reader = PdfReader(io.BytesIO(download(rice)))
    assert b'pdfaid:part="2"' in reader.xmp_metadata.stream.get_data()
    assert "/OutputIntents" in reader.trailer["/Root"]
    for font in (
        font.get_object() for page in reader.pages for font in page["/Resources"]["/Font"].values()
    ):
        assert {"/FontFile2", "/FontFile3"} & set(font["/DescendantFonts"][0]["/FontDescriptor"])
    assert not any(page.images for page in reader.pages)
    bookmark = next(item for item in reader.outline if getattr(item, "title", "").startswith("E. "))
    number = reader.get_destination_page_number(bookmark) + 1
    assert re.search(
        rf"E\. Calculation of emission reductions[ .]*{number}\b", reader.pages[1].extract_text()
    )
    assert f"Page {number} of {len(reader.pages)}" in reader.pages[number - 1].extract_text()


def picture():
    out = io.BytesIO()
    Image.new("CMYK", (300, 200)).save(out, "jpeg")
    return SimpleUploadedFile("diagram.jpg", out.getvalue())


def test_the_narrative_and_an_uploaded_diagram_are_carried_on_and_frozen(rice):
    notes = rice.form("staff", "notes", 1)
    assert "not a whole PNG or JPEG" in text_of(
        notes.submit(picture=SimpleUploadedFile("a.png", b"<svg/>"))
    )
    notes.submit(roles="The clerk enters.", deviations="A meter failed.", picture=picture())
    rice.form("staff", "new_period").submit()
    second = rice.period(2)
    assert (second.roles, second.deviations, second.diagram.name) == (
        "The clerk enters.",
        "",
        "diagram.jpg",
    )
    rice.submit()
    content = download(rice)
    assert "The clerk enters." in pdf_text(content)
    assert [
        image.image.mode for page in PdfReader(io.BytesIO(content)).pages for image in page.images
    ][:1] == ["RGB"]


def test_long_text_wraps_and_none_of_it_is_cut_off(make_team):
    comment = "word " * 900 + "THE END"
    fuels = [{"name": "N" * 200, "amount": {"value": 1, "comment": comment}, "factor": 2}]
    team = make_team({**variant("rice-all-sources", fuels=fuels), "name": "W" * 200})
    text = pdf_text(download(team))
    assert text.count("word") == 900
    assert "THE END" in text


def test_stated_values_for_gaps_are_listed_as_temporary_deviations(make_team):
    months = [{"month": f"2009-{month:02}", "reading": 100_000} for month in range(1, 13)]
    months[4]["gap_reason"] = "The highest month so far."
    text = pdf_text(
        download(make_team(variant("rice-all-sources", grid_electricity={"monthly": months})))
    )
    assert (
        "May 2009: 100,000 kWh is stated in place of a reading. The highest month so far." in text
    )
