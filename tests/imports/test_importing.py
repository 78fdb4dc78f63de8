import csv
import re
from decimal import Decimal
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from msgspec import structs

from apps.audit.integrity import check_log
from apps.imports.models import Import
from apps.jobs.embedded import run_waiting_jobs
from apps.monitoring.models import Evidence

from ..cast import client_of
from ..files import DROP, case, periods_of, variant, with_records
from ..pages import Form, body_of, text_of
from .files import CLEAN, SURVEYS, xlsx
from .steps import answer, commit, import_, step, surveyed_area, undo, upload

SALES = """\
Date;Customer;Invoice no.;Volume (kl);Use;Country
01/02/2551;North;A1;20.000,5;Fuel;Thailand
03/04/2551;South;A2;18.499,5;transport;th
"""


def statement_of(team):
    return team.statement(1)


@pytest.mark.parametrize("name", ["clean.csv", "semicolons.csv", "thai-rai.csv", "office.xlsx"])
def test_a_survey_changes_nothing_until_it_is_committed_and_then_is_evidence(plant, name):
    page = step(upload(plant, "survey", (SURVEYS / f"survey-{name}").read_bytes()))
    assert "Cane yield 62 t/ha 64.97 t/ha" in text_of(page)
    assert "Reductions now 32,091.44" in text_of(page)
    assert (plant.used("cane_yield"), Evidence.objects.count()) == (62, 0)
    commit(page)
    assert plant.figures() == page.context["after"].figures
    assert round(plant.used("cane_yield"), 5) == Decimal("64.97286")
    assert [file.name for file in statement_of(plant).evidence_for("fertilisers.1.rate")] == [
        "records.csv"
    ]


def test_a_file_with_problems_lists_them_and_cannot_be_committed(plant):
    page = step(upload(plant, "survey", (SURVEYS / "survey-five-faults.csv").read_bytes()))
    assert [problem.line for problem in page.context["outcome"].problems] == [3, 4, 6, 7, 9]
    page.client.post(page.request["PATH_INFO"], {"commit": page.context["seen"]})
    assert plant.data.records == {}


def test_columns_and_units_are_chosen_once_and_remembered(plant):
    content = "Size,Output,Bags\n100,1000,1600\n"
    choices = {
        "target_0": "area (rai)",
        "target_1": "cane (t)",
        "target_2": "fertiliser:  (kg)",
        "name_2": "Potash",
    }
    commit(step(upload(plant, "survey", content), choices))
    assert plant.used("cane_yield") == Decimal("62.5")
    assert "Potash: Nitrogen content" in text_of(plant.get("staff", "period", 1))
    import_(plant, "survey", content, number=2)
    assert surveyed_area(plant, 2) == 16


def test_a_heading_without_a_unit_is_never_guessed(plant):
    assert "Choose the unit" in text_of(upload(plant, "survey", "area\n5\n").submit())


def test_another_sheet_can_be_chosen(plant):
    form = upload(plant, "survey", xlsx([["area (ha)"], [1]], [["Title"], ["area (rai)"], [100]]))
    assert "Several sheets" in text_of(form.response)
    commit(step(form.again(step(form, {"sheet": "Sheet2"}))))
    assert surveyed_area(plant) == 16


def test_a_gap_is_closed_by_a_recorded_choice(plant):
    page = step(upload(plant, "survey", "area (rai),diesel (l/rai)\n10,20\n30,\n"))
    form = Form(page.client, page)
    assert "Say why" in text_of(form.submit(value_0="40"))
    commit(step(form, {"value_0": "40", "reason_0": "The highest rate seen"}))
    assert plant.used("farm_diesel") == Decimal("218.75")
    assert "1 empty cell under “diesel” is taken as 40 l/rai: The highest rate seen" in text_of(
        plant.get("viewer", "records", 1)
    )


def test_deliveries_ask_about_their_dates_and_give_the_buyers(plant):
    page = step(upload(plant, "deliveries", SALES))
    assert "Which day is “01/02/2551” in this file? 1 February 2008 2 January 2008" in text_of(page)
    commit(step(Form(page.client, page), {"answer_0": "day-first"}))
    assert [(buyer.name, buyer.transport) for buyer in statement_of(plant).buyers] == [
        ("North", 20_000_500),
        ("South", 18_499_500),
    ]
    assert "2008-02-01" in text_of(plant.get("viewer", "browse", 1, "deliveries"))


def test_a_missing_use_or_country_is_stated_by_the_user(plant):
    page = step(
        upload(plant, "deliveries", "date,buyer,invoice,volume (l)\n2008-05-20,Total,1,500\n")
    )
    assert page.context["outcome"].gaps == {"use": 1, "country": 1}
    commit(
        step(
            Form(page.client, page),
            {
                "value_0": "transport",
                "reason_0": "Contract",
                "value_1": "TH",
                "reason_1": "Contract",
            },
        )
    )
    assert plant.used("ethanol_used") == 500


@pytest.mark.parametrize("query", ["", "?add"])
@pytest.mark.parametrize(
    ("kind", "content"),
    [("survey", CLEAN), ("deliveries", SALES.replace("01/", "21/"))],
    ids=["survey", "deliveries"],
)
def test_importing_twice_doubles_nothing(plant, kind, content, query):
    import_(plant, kind, content)
    once = statement_of(plant)
    import_(plant, kind, content, query=query)
    assert (statement_of(plant).records, statement_of(plant).figures) == (
        once.records,
        once.figures,
    )


def test_a_second_file_can_be_added(plant):
    import_(plant, "survey", "farm,area (ha)\nA,1\nB,20\n")
    import_(plant, "survey", "farm,area (ha)\nb,300\nC,4000\n", query="?add")
    assert surveyed_area(plant) == 4301
    assert "same columns" in text_of(step(upload(plant, "survey", "area (ha)\n1\n"), query="?add"))


def test_a_double_click_commits_once(plant):
    page = step(upload(plant, "survey", CLEAN))
    commit(page), commit(page)
    undo(plant, Import.objects.get())
    assert plant.data.records == {}


def test_imports_are_undone_in_turn_back_to_what_was_there(plant):
    start = statement_of(plant)
    import_(plant, "survey", "area (ha),fertiliser: Potash (kg)\n5,100\n")
    middle = statement_of(plant)
    import_(plant, "survey", CLEAN)
    second, first = Import.objects.all()
    assert "cannot be undone" in undo(plant, first)
    undo(plant, second)
    assert statement_of(plant) == middle
    undo(plant, first)
    assert statement_of(plant) == start
    assert list(check_log()) == []


VALUES = """\
parameter,row,value,unit,source
cane_yield,,10.4,t/rai,Survey
Fuels.Amount,lignite,1050,,
mandate_enforced,,No,,
Cane carried by truck,,90%,,
"""


def test_plain_values_are_imported_and_undone_unless_edited_since(plant):
    before = plant.entries()
    import_(plant, "values", VALUES)
    assert [plant.used(at) for at in ("cane_yield", "fuels.2.amount", "truck_share")] == [
        65,
        1050,
        90,
    ]
    undo(plant, Import.objects.first())
    assert plant.entries() == before
    import_(plant, "values", VALUES)
    plant.type_in("farms", {"cane_yield": "11"})
    assert "changed after it: Cane yield" in undo(plant, Import.objects.first())


def test_bad_values_are_named_by_line(plant):
    page = step(
        upload(
            plant,
            "values",
            "parameter,value,unit\ncane_yeild,5,\nburned_share,140,\nfuels.amount,1,\ncane_area,5,kg\n",
        )
    )
    causes = ("Did you mean “cane_yield”", "from 0 to 100%", "need a row name", "wrong kind")
    assert [
        cause in problem.message
        for cause, problem in zip(causes, page.context["outcome"].problems, strict=True)
    ] == [True] * 4


READINGS = "Month,Electricity (kWh),electricity receipt (kWh),Lignite amount (t)\n" + "".join(
    f"{month}/2551,800000,800500,80\n" for month in range(1, 13)
)


def test_monthly_readings_come_in_columns(plant):
    import_(plant, "readings", READINGS + "Total,9600000,,960\n")
    assert (plant.used("electricity"), plant.used("fuels.2.amount")) == (9600, 960)
    twice = "month,electricity (MWh)\n2008-02,6\nFebruary 2008,7\n"
    page = answer(step(upload(plant, "readings", twice)), {"repeats": "no"})
    assert [problem.line for problem in page.context["outcome"].problems] == [3]


@pytest.mark.parametrize("query", ["", "?csv"])
def test_each_export_imports_into_an_empty_period_with_the_same_result(make_team, query):
    document = with_records()
    del document["instruments"]
    periods_of(document)[0]["survey"]["rows"][0][:2] = ["=1+1", "10000.12345678901234567"]
    periods_of(document)[0]["values"].update(
        deforestation_ruled_out=True, cane_yield={"value": 62, "source": "-see above"}
    )
    source = make_team(document)
    import_(source, "readings", READINGS)
    kinds = ("values", "survey", "deliveries", "readings")
    exports = [
        body_of(client_of("viewer").get(source.url("export_records", 1, kind) + query))
        for kind in kinds
    ]
    before = statement_of(source)
    empty = case("cane-molasses")
    periods_of(empty)[0]["values"] = {}
    target = make_team(empty)
    for kind, content in zip(kinds, exports, strict=True):
        import_(target, kind, content)
    after = statement_of(target)
    assert after.figures == before.figures
    for kind, records in before.records.items():
        assert structs.replace(after.records[kind], accounts=()) == records
    assert target.entries()["cane_yield"].source == "-see above"


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@A1"])
def test_exported_text_never_becomes_a_formula(make_team, name):
    document = with_records()
    periods_of(document)[0]["survey"]["rows"][0][0] = name
    address = make_team(document).url("export_records", 1, "survey")
    as_text = body_of(client_of("viewer").get(address + "?csv")).decode()
    assert list(csv.reader(StringIO(as_text)))[1][0] == f"'{name}"
    sheet = (
        ZipFile(BytesIO(body_of(client_of("viewer").get(address))))
        .read("xl/worksheets/sheet1.xml")
        .decode()
    )
    assert re.search(rf'<c r="A2"[^>]* t="inlineStr"><is><t>{re.escape(name)}</t>', sheet)


def test_a_large_file_is_read_by_a_job_and_adds_no_query_to_the_pages(
    plant, django_capture_on_commit_callbacks
):
    def queries():
        client = client_of("staff")
        with CaptureQueriesContext(connection) as seen:
            client.get(plant.url("section", 1, "farms")), client.get(plant.url("results", 1))
        assert not any("packed" in query["sql"] for query in seen)
        return len(seen)

    before = queries()
    content = "farm,area (ha)\n" + "".join(f"Farm {number},5\n" for number in range(11_000))
    form = plant.form("staff", "import_records", 1, "survey")
    with django_capture_on_commit_callbacks(execute=True):
        address = form.submit(file=SimpleUploadedFile("big.csv", content.encode())).request[
            "PATH_INFO"
        ]
    assert b"<progress" in form.client.get(address).content
    run_waiting_jobs()
    commit(step(Form.open(form.client, address)))
    assert (surveyed_area(plant), queries()) == (55_000, before)


def test_a_rice_project_takes_no_survey(make_team):
    assert (
        make_team(variant("rice-all-sources", gasoline_share=DROP))
        .get("staff", "import_records", 1, "survey")
        .status_code
        == 404
    )
