from decimal import Decimal
from io import BytesIO
from xml.etree import ElementTree

import openpyxl
import pytest
from pyxform.xls2xform import convert

from ..pages import body_of, text_of
from .files import xlsx
from .sample_files import moved_to_2024
from .steps import commit, import_, preview

# One farm of 25 rai, which is 4 ha. Its manure's nitrogen is not asked for, since it has none.
ANSWERS = ["F-1", 25, 260, 400, 1000, 40, 0, "", 35, 50, 100, 12.5]
ODK = {
    "SubmissionDate": "2024-03-01T03:00:00.000Z",
    "meta-instanceID": "uuid:1",
    "KEY": "uuid:1",
    "SubmitterID": 7,
    "SubmitterName": "Field team",
    "AttachmentsPresent": 0,
    "AttachmentsExpected": 0,
    "Status": "",
    "ReviewState": "",
    "DeviceID": "collect:1",
    "Edits": 0,
    "FormVersion": "1",
}
KOBO = {
    "_id": 101,
    "_uuid": "a1",
    "_submission_time": "2024-03-01T03:00:00",
    "_validation_status": "",
    "_notes": "",
    "_status": "submitted_via_web",
    "_submitted_by": "",
    "__version__": "v1",
    "_tags": "",
    "_index": 1,
}


@pytest.fixture
def plant(make_team):
    document = moved_to_2024()
    fertilisers = document["crediting_periods"][0]["monitoring_periods"][0]["values"]["fertilisers"]
    fertilisers.append(fertilisers[0] | {"name": "ปุ๋ย ${farm} 46%"})
    team = make_team(document)
    import_(team, "survey", "farm,area (rai),diesel (l/rai)\nA,1,1\n")
    return team


def the_form(plant):
    return body_of(plant.get("viewer", "survey_form", 1, "survey"))


def test_pyxform_accepts_the_form_with_its_ranges_and_conditions(plant):
    result = convert(BytesIO(the_form(plant)), file_type=".xlsx")
    assert result.warnings == []
    binds = ElementTree.fromstring(result.xform).iterfind(".//{*}bind")
    rules = {bind.get("nodeset").removeprefix("/data/"): bind.attrib for bind in binds}
    assert rules["area_rai"]["constraint"] == ". > 0"
    assert rules["burned_percent"]["constraint"] == ". >= 0 and . <= 100"
    assert rules["manure_nitrogen_percent"]["relevant"].split() == ["/data/manure_kg", ">", "0"]
    assert {"fertiliser_urea_kg", "fertiliser_npk_15_15_15_kg", "diesel_l_per_rai"} < rules.keys()


def as_csv(separator):
    return lambda rows: "\n".join(separator.join(f'"{cell}"' for cell in row) for row in rows)


@pytest.mark.parametrize(
    ("part", "extras", "save"),
    [(1, ODK, as_csv(",")), (1, KOBO, xlsx), (2, KOBO, xlsx), (2, KOBO, as_csv(";"))],
    ids=["ODK", "Kobo XLSX by name", "Kobo XLSX by label", "Kobo CSV by label"],
)
def test_the_tools_exports_import_with_no_mapping(plant, part, extras, save):
    asked = list(openpyxl.load_workbook(BytesIO(the_form(plant)))["survey"].values)[1:]
    rows = [[*(question[part] for question in asked), *extras], [*ANSWERS, *extras.values()]]
    commit(preview(plant, "survey", save(rows), "?replace"))
    keys = ("cane_yield", "farm_diesel", "burned_share", "cane_distance")
    assert [plant.used(key) for key in keys] == [65, Decimal("218.75"), 50, Decimal("12.5")]
    rates = [plant.used(f"fertilisers.{row}.rate") for row in (1, 2, 3)]
    assert rates == [Decimal("0.1"), Decimal("0.25"), Decimal("0.01")]


def test_the_sheet_to_print_has_the_same_columns(plant):
    sheet = text_of(plant.get("viewer", "survey_sheet", 1, "survey"))
    assert "Farm Area (rai) Cane (t) Fertiliser: Urea (kg) Fertiliser: NPK 15-15-15 (kg)" in sheet
    assert plant.get("viewer", "survey_sheet", 1, "deliveries").status_code == 404
