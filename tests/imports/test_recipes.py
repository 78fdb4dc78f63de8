"""What is said about one file holds for the next, and what an import does is said before."""

import json
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.audit.integrity import check_log
from apps.calculation.project_file import ProjectFileError, parse_project, write_project
from apps.imports.models import Import
from apps.jobs.embedded import run_waiting_jobs

from ..cast import client_of
from ..files import periods_of, variant
from ..pages import Form, body_of, text_of
from .files import xlsx
from .sample_files import FOLDER, moved_to_2024
from .steps import answer, commit, import_, preview, questions, step, surveyed_area, undo, upload

JANUARY = """\
Day,Client,Doc,Lts,State,Use,Country
14/01/2024,Heron,K1,"31.000,5",Fine,Carburante,TH
15/01/2024,Heron,K2,500,Cancelled,Carburante,TH
16/01/2024,Heron,K3,-1000,Fine,Carburante,TH
"""
FEBRUARY = """\
Sales
Use,Country,State,Lts,Doc,Client,Day
Carburante,TH,Fine,20.000,K4,Heron,03/02/2024
Carburante,TH,Cancelled,7,K5,Heron,04/02/2024
"""
ANSWERS = {"keep:state:cancelled": "leave-out", "word:use:carburante": "transport"}


@pytest.fixture
def plant(make_team):
    return make_team(moved_to_2024())


def january(plant):
    return answer(step(upload(plant, "deliveries", JANUARY), {"target_2": "invoice"}), ANSWERS)


def test_next_months_file_is_added_by_the_same_recipe_though_its_columns_have_moved(plant):
    commit(january(plant))
    page = preview(plant, "deliveries", FEBRUARY)
    assert questions(page) == []
    assert "read with the choices that were made for records.csv" in text_of(page)
    assert "1 will be added, 0 replaced and 0 removed. Kept as they are: 2." in text_of(page)
    commit(page)
    assert plant.used("ethanol_used") == Decimal("50000.5")
    assert plant.data.records[plant.period().pk, "deliveries"].load().columns["invoice"][2] == "K4"


def test_a_new_value_is_asked_about_and_a_file_of_another_layout_takes_no_answers(plant):
    commit(january(plant))
    assert questions(preview(plant, "deliveries", FEBRUARY.replace("Cancelled", "Void"))) == [
        "keep:state:void"
    ]
    other = "Date,Buyer,Volume (l),Use,Country\n03/02/2024,A,1.400,fuel,TH\n"
    assert questions(preview(plant, "deliveries", other)) == ["numbers", "dates"]


def test_a_total_that_was_waved_through_once_is_asked_about_again(plant):
    content = (FOLDER / "01f-stale-total.xlsx").read_bytes()
    commit(answer(preview(plant, "survey", content), {"totals": "rows"}))
    assert questions(preview(plant, "survey", content)) == ["totals"]


def test_a_corrected_file_keeps_the_columns_and_each_rows_fate(plant):
    content = "Who,Size\nA,1\nB,20\nC,oops\n"
    page = step(upload(plant, "survey", content), {"target_0": "farm", "target_1": "area (ha)"})
    page = answer(page, {}, fate="3:leave-out")
    link = f"?instead_of={page.context['upload'].pk}"
    assert link in page.content.decode()
    form = Form.open(page.client, plant.url("import_records", 1, "survey") + link)
    corrected = content.replace("oops", "300").replace("A,1", "Z,4000\nA,1")
    address = form.submit(file=SimpleUploadedFile("new.csv", corrected.encode())).request[
        "PATH_INFO"
    ]
    run_waiting_jobs()
    commit(step(Form.open(page.client, address)))
    assert (surveyed_area(plant), Import.objects.count()) == (4301, 1)


def test_a_rows_fate_is_changed_with_a_click_and_back(plant):
    page = answer(january(plant), {}, fate="3:count")
    assert "3 rows in the file = 3 counted + 0 left out" in text_of(page)
    assert "3 rows in the file = 2 counted + 1 left out" in text_of(answer(page, {}, fate="3:"))


def test_the_doubtful_rows_come_first_and_outliers_show_before_the_import(plant):
    rows = "".join(f"F{n},10,{600 + n % 9}\n" for n in range(120))
    page = preview(plant, "survey", f"farm,area (ha),cane (t)\n{rows}Odd,10,6000\nMax value,,\n")
    page = answer(page, {"text-rows": "leave-out"})
    assert [row.line for row in page.context["grid_rows"]][:3] == [122, 123, 2]
    assert "Far from the others: Cane 600 t/ha, where the median is 60.4" in text_of(page)
    last = page.client.get(page.request["PATH_INFO"] + "?order=file&page=3")
    assert [row.line for row in last.context["grid_rows"]] == list(range(102, 124))


def test_an_answer_changed_on_the_way_to_importing_imports_nothing_yet(plant):
    page = january(plant)
    form = Form(page.client, page)
    form.submit(answer_0="count", commit=page.context["seen"])
    assert plant.data.records == {}


def test_answers_to_an_outdated_page_are_refused(plant):
    page = january(plant)
    answer(page, {}, fate="3:count")
    assert "Someone changed how this file is read" in text_of(
        Form(page.client, page).submit(fate="2:leave-out")
    )


def test_the_account_reaches_the_verifier_the_report_and_the_project_file(plant):
    commit(answer(january(plant), {}, fate="4:leave-out"))
    said = (
        "records.csv: 3 rows in the file = 1 counted + 2 left out",
        "1 left out: State is “Cancelled” (line 3).",
        "1 left out: Left out by hand, with a negative amount (line 4).",
        "What is “Carburante” in column F “Use”? Transport.",
    )
    for text in (text_of(plant.get("verifier", "records", 1)), plant.pdf("monitoring")):
        assert [words for words in said if words not in text] == []
    rows = text_of(plant.get("verifier", "import_rows", Import.objects.get().pk))
    assert "Left out: State is “Cancelled” 15/01/2024 Heron K2 500" in rows
    assert "Leave out" not in rows.partition("rows in the file")[2]
    inputs = plant.result().project
    again = parse_project(write_project(inputs)).crediting_periods[0].periods[0]
    assert again.deliveries.summary == plant.result().period.deliveries.summary


@pytest.mark.parametrize(
    "extra", [{"files": [{"file": "a", "counted": -1}]}, {"units": {"area": "kg"}}]
)
def test_a_project_file_with_a_false_account_or_unit_is_refused(extra):
    document = moved_to_2024()
    survey = {"columns": ["area (ha)"], "rows": [[1]], **extra}
    document["crediting_periods"][0]["monitoring_periods"][0]["survey"] = survey
    with pytest.raises(ProjectFileError):
        parse_project(json.dumps(document).encode())


def test_one_invoice_in_two_halves_of_a_year_counts_in_both(plant):
    for half in ("first", "second"):
        import_(plant, "deliveries", (FOLDER / f"04a-{half}-half.csv").read_bytes())
    assert plant.used("ethanol_used") == 423_300
    page = preview(plant, "deliveries", (FOLDER / "04a-first-half.csv").read_bytes(), "?replace")
    assert "0 will be added, 7 replaced and 7 removed." in text_of(page)


def test_a_log_without_invoices_doubles_nothing_and_a_return_replaces_no_delivery(plant):
    for _time in range(2):
        import_(plant, "deliveries", (FOLDER / "20d-no-invoice.csv").read_bytes(), query="?add")
    returned = "date,buyer,volume (l),use,country\n2024-01-14,Heron Oil,-300,fuel,TH"
    commit(answer(preview(plant, "deliveries", returned), {"signs:negative": "returns"}))
    assert plant.used("ethanol_used") == 364_000
    assert not [check for check in plant.statement().checks if "invoice" in check.message.lower()]


def test_correcting_an_import_leaves_no_orphan_row_and_undoing_brings_it_back(plant):
    import_(plant, "survey", "farm,area (ha),fertiliser: Potsh (kg),Urea (kg)\nA,5,100,100\n")
    before = plant.statement()
    page = preview(plant, "survey", "farm,area (ha),fertiliser: Lime (kg)\nA,5,100\n")
    assert "removed from the forms: Potsh." in text_of(page)
    commit(page)
    names = [
        entry.value
        for at, entry in plant.entries().items()
        if at.startswith("fert") and at.endswith("name")
    ]
    assert names == ["Urea", "NPK 15-15-15", "Lime"]
    undo(plant, Import.objects.first())
    assert (plant.statement(), list(check_log())) == (before, [])


def test_a_fertiliser_spelled_differently_fills_the_row_that_is_there(plant):
    import_(plant, "survey", (FOLDER / "24a-underscores.csv").read_bytes())
    assert plant.used("fertilisers.2.rate") == Decimal("0.25")
    assert plant.result().problems == []


@pytest.mark.parametrize("kind", ["values", "readings"])
def test_a_download_with_two_rows_of_one_name_imports_again(make_team, kind):
    team = make_team(json.loads((FOLDER / "23a-two-diesels.json").read_text()))
    months = "".join(f"{month},{40 * (month == 1)},{15 * (month == 1)}\n" for month in range(1, 13))
    import_(team, "readings", "month,Diesel amount (t),Diesel 2 amount (t)\n" + months)
    import_(team, kind, body_of(team.get("viewer", "export_records", 1, kind)))
    assert (team.used("fuels.1.amount"), team.used("fuels.2.amount")) == (40, 15)


def with_twins(name):
    document = variant("cane-as-metered")
    for table in ("fuels", "mills", "captive_power", "fertilisers"):
        first, second, *_others = periods_of(document)[0]["values"][table]
        first["name"], second["name"] = name, name.upper()
    return document


@pytest.mark.parametrize("name", ["Twin", "T" * 200])
def test_twin_rows_keep_their_own_values_through_every_download(make_team, name):
    team = make_team(with_twins(name))
    before = team.entries()
    import_(team, "values", body_of(team.get("viewer", "export_records", 1, "values")))
    assert {at: team.entries()[at] for at in before} == before
    assert team.result().context.rows("fuels") == ["1", "2", "3"]

    sheet = openpyxl.load_workbook(
        BytesIO(body_of(team.get("viewer", "export_records", 1, "readings")))
    ).worksheets[0]
    headings, *rows = map(list, sheet.values)
    columns = [at for at, heading in enumerate(headings) if "Molasses supplied (" in heading]
    for row in rows:
        row[columns[0]], row[columns[1]] = 10, 20
    import_(team, "readings", xlsx([headings, *rows]))
    assert (team.used("mills.1.molasses"), team.used("mills.2.molasses")) == (120, 240)

    reductions = team.result().figures.emission_reductions
    again = make_team(json.loads(write_project(team.result().project)))
    assert again.result().figures.emission_reductions == reductions is not None


def test_records_show_and_are_edited_in_the_unit_they_came_in(plant):
    import_(plant, "survey", "farm,area (rai),diesel (l/rai)\nA,25,20\n")
    assert "Area rai Diesel l/rai 1 A 25 20" in text_of(plant.get("viewer", "browse", 1, "survey"))
    form = plant.form("staff", "correct_record", 1, "survey", 1)
    assert (form["cell_1"], form["cell_2"]) == ("25", "500")
    form.submit(cell_1="50", reason="Measured again")
    assert surveyed_area(plant) == 8


def test_a_delivery_and_a_farm_are_added_by_hand_and_the_verifier_is_told(plant):
    cells = {"cell_0": "2024-03-01", "cell_1": "Heron", "cell_4": "transport", "cell_5": "TH"}
    for volume in ("30,000", "-500"):
        form = plant.form("staff", "add_record", 1, "deliveries")
        for _click in range(2):
            form.submit(cells, cell_3=volume, reason="Ticket 17")
    plant.form("staff", "add_record", 1, "survey").submit(
        cell_0="A", cell_1="7", reason="Late form"
    )
    assert (plant.used("ethanol_used"), plant.statement().records["survey"].totals) == (
        29_500,
        {"area": 7},
    )
    again = plant.form("staff", "add_record", 1, "survey").submit(
        cell_0="a", cell_1="1", reason="x"
    )
    assert "repeated from row 1" in text_of(again)
    added = [c for c in plant.submit().snapshot.statement.changes if "Row added" in repr(c)]
    assert len(added) == 3
    assert "Ticket 17" in repr(added)


@pytest.mark.parametrize("kind", ["survey", "deliveries", "readings"])
def test_a_template_filled_in_as_its_example_shows_imports_with_no_question(plant, kind):
    import_(plant, "survey", "farm,area (rai)\nA,25\n")
    content = body_of(client_of("viewer").get(plant.url("export_records", 1, kind) + "?template"))
    book = openpyxl.load_workbook(BytesIO(content))
    sheet, guide = book.worksheets
    for column, (_heading, _rule, example) in enumerate(list(guide.values)[1:], 1):
        sheet.cell(2, column, example)
    book.save(filled := BytesIO())
    outcome = preview(plant, kind, filled.getvalue()).context["outcome"]
    assert (outcome.is_good, outcome.count) == (True, 1)
    assert all(heading.target for heading in outcome.headings)
    assert kind != "survey" or [cell.value for cell in sheet[1]][:4] == [
        "Farm",
        "Area (rai)",
        "Cane (t)",
        "Fertiliser: Urea (kg)",
    ]


def test_a_thousand_columns_are_chosen_page_by_page(plant):
    headings = [f"q{number}" for number in range(999)] + ["area (ha)"]
    form = upload(plant, "survey", xlsx([headings, [300] * 999 + [5]]))
    assert form["target_999"] == "area (ha)"
    form = form.again(step(form, {"more": ""}, "?page=2"))
    commit(step(form, {"target_150": "cane (t)"}))
    assert plant.used("cane_yield") == 60


def test_a_sheet_that_is_too_large_can_be_left_again(plant):
    form = upload(plant, "survey", xlsx([["area (ha)"], [1]], [[1] * 1001]))
    page = step(form, {"sheet": "Sheet2"})
    assert "Sheet “Sheet2” is not read. A sheet may have at most 1,000 columns." in text_of(page)
    commit(step(form.again(step(form.again(page)))))
    assert surveyed_area(plant) == 1


def test_an_import_that_an_earlier_release_left_open_goes_on(plant):
    page = preview(plant, "survey", "Size (ha),area (ha)\n1,5\n")
    outcome = {"sheets": [""], "heading_line": 1, "count": 1, "first_rows": {"columns": {}}}
    outcome["headings"] = [
        ["A", "Size (ha)", None, ["1"]],
        ["B", "area (ha)", ["area", "ha"], ["5"]],
    ]
    choices = {
        "sheet": "",
        "heading_line": 1,
        "columns": {"Size (ha)": "", "area (ha)": "area (ha)"},
    }
    Import.objects.update(
        packed_grid=None, outcome_json=json.dumps(outcome), choices_json=json.dumps(choices)
    )
    commit(page.client.get(page.request["PATH_INFO"]))
    assert "before Stillbook kept" in text_of(
        plant.get("viewer", "import_rows", Import.objects.get().pk)
    )
    import_(plant, "survey", "Size (ha),area (ha)\n1,6\n")
    assert surveyed_area(plant) == 6


REGISTER = "date,buyer,invoice,volume (l),use,country,status\n"


def sales(*rows):
    return REGISTER + "".join(
        f"2024-{day},A,{no},{litres},fuel,TH,{state}\n" for day, no, litres, state in rows
    )


def test_an_invoice_that_a_later_file_cancels_goes(plant):
    import_(
        plant, "deliveries", sales(("01-20", "D1", 77000, "Posted"), ("01-21", "D2", 20, "Posted"))
    )
    page = preview(
        plant, "deliveries", sales(("01-20", "D1", 77000, "Void"), ("02-03", "D3", 1, "Posted"))
    )
    page = answer(page, {"keep:status:void": "leave-out"})
    assert "1 will be added, 0 replaced and 1 removed" in text_of(page)
    assert "go, or change: 2024-01-20, A, D1, 77000 l" in text_of(page)
    commit(page)
    assert plant.used("ethanol_used") == 21


def test_a_corrected_month_replaces_that_month_and_no_other(plant):
    february = [(f"02-1{n}", f"F{n}", 100, "Posted") for n in range(4)]
    import_(plant, "deliveries", sales(("01-20", "J1", 5000, "Posted"), *february))
    del february[1]
    assert "but are not in it, and stay: 1" in text_of(
        preview(plant, "deliveries", sales(*february), "?add")
    )
    import_(plant, "deliveries", sales(*february))
    assert plant.used("ethanol_used") == 5300


def test_a_preview_from_before_another_import_removes_nothing(plant):
    import_(plant, "deliveries", sales(("01-20", "J1", 5000, "Posted")))
    stale = preview(plant, "deliveries", sales(("01-20", "J1", 4000, "Posted")), "?replace")
    import_(plant, "deliveries", sales(("02-20", "F1", 30, "Posted")))
    assert "have changed meanwhile" in text_of(commit(stale))
    assert plant.used("ethanol_used") == 5030


def test_new_farms_with_other_columns_replace_nothing_by_default(plant):
    import_(plant, "survey", "farm,area (ha),diesel (l)\nA,1,5\n")
    assert "One of the two lacks: diesel" in text_of(
        preview(plant, "survey", "farm,area (ha)\nB,2\n")
    )


def test_each_of_two_registers_keeps_its_recipe(plant):
    commit(january(plant))
    import_(plant, "deliveries", (FOLDER / "20d-no-invoice.csv").read_bytes())
    assert preview(plant, "deliveries", FEBRUARY).context["outcome"].is_good


def test_another_sheet_is_taken_at_the_first_try_after_a_file_of_another_layout(plant):
    import_(plant, "survey", "Size (ha),Owner,area (ha)\n1,A,5\n")
    form = upload(plant, "survey", xlsx([["area (ha)"], [1]], [["area (ha)"], [2]]))
    assert step(form, {"sheet": "Sheet2"}).context["outcome"].sheet == "Sheet2"


def test_how_readings_were_read_and_which_rows_were_left_out_is_before_the_verifier(plant):
    running = (FOLDER / "08a-running-total.csv").read_bytes()
    for _time in range(2):
        commit(answer(preview(plant, "readings", running), {"running:electricity": "from-zero"}))
    commit(january(plant))
    assert plant.pdf("monitoring").count("A running total, which began the period at 0") == 1
    review = text_of(client_of("verifier").get(plant.submit().get_absolute_url()))
    assert "Deliveries, records.csv: 3 rows in the file = 2 counted + 1 left out" in review
    assert "A running total, which began the period at 0" in review
