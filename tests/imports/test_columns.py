"""Headings, units, words and months."""

import pytest

from .files import check, formatted, xlsx

SALES = "Date,Buyer,Volume (l),Use,Country\n"


@pytest.mark.parametrize(
    ("content", "answers", "figures"),
    [
        (
            "Farm,Area,Fertiliser (kg),\n,ha,Urea,NPK 15-15-15\nA,10,1000,2500\n",
            {},
            {"fertilisers[1].rate": 0.1, "fertilisers[2].rate": 0.25},
        ),
        (
            "Survey 2024,,\nFarm,Cane,Cane\n,area,yield\n,(rai),(t/rai)\nA,25,10\n",
            {},
            {"cane_area": 4, "cane_yield": 62.5},
        ),
        ("A,10\nB,15\n", {"column:area": "B", "unit:B": "ha"}, {"cane_area": 25}),
        (
            "farm,area (ha),diesel (l),Diesel (kl)\nA,10,400,1\n",
            {"twice:diesel": "add"},
            {"farm_diesel": 140},
        ),
        (
            "farm,area (ha),diesel (l),Diesel (kl)\nA,10,400,1\n",
            {"twice:diesel": "D"},
            {"farm_diesel": 100},
        ),
        ("farm,area (ha),Burnt area (rai)\nA,8,25\n", {}, {"burned_share": 50}),
        (
            "farm,area (ha),burned\nA,1,ไหม้\nB,3,no\n",
            {"word:burned:ไหม้": "yes"},
            {"burned_share": 25},
        ),
        (
            "farm,area,unit\nA,1,ha\nB,25,Rais\n",
            {"word:unit of area:rais": "rai"},
            {"cane_area": 5},
        ),
        ("farm,area (ha),unit\nA,1,ha\nB,25,rai\n", {"units:area": "rows"}, {"cane_area": 5}),
        ("farm,rai,ngan,wa\nA,,2,\nB,1,,200\n", {}, {"cane_area": 0.32}),
        ("farm,area\nA,12 ไร่ 2 งาน 50 ตร.ว.\n", {}, {"cane_area": 2.02}),
        ("Farmer,area (ha)\nAlder,1\nAlder,2\n", {}, {"cane_area": 3}),
        ("farm,area (ha)\nA,1\nA,2\n", {"repeats": "plots"}, {"cane_area": 3}),
        ("plot/area_ha,plot/cane_t_per_rai\n2,10\n", {}, {"cane_yield": 62.5}),
    ],
)
def test_a_survey_is_read_however_it_is_laid_out(tmp_path, content, answers, figures):
    assert check(tmp_path, "survey", content)["asked"] == list(answers)[:1]
    found = check(tmp_path, "survey", content, answers)["figures"]
    assert {path: found.get(path) for path in figures} == figures


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("survey", "farm,area (ha),Burnt (ha)\nA,8,9\n", "more than the row's whole"),
        ("survey", "farm,area (ha)\nA,12-2-50\n", "rai, ngan and wa, but its column is not"),
        (
            "survey",
            "farm,area (ha),cane (t)\nA,1,60\n\nfarm,cane (t),area (ha)\nB,60,1\n",
            "other columns",
        ),
        (
            "readings",
            "month,electricity (MWh)\n15/01/2024 - 14/02/2024,5\n",
            "not within one month",
        ),
        ("readings", "month,electricity (MWh)\n2023-01,5\n", "Every row is left out"),
        ("readings", xlsx([["month", "electricity (MWh)"], [2024.1, 5]]), "January or October"),
    ],
)
def test_what_cannot_be_right_is_refused(tmp_path, kind, content, cause):
    assert cause in check(tmp_path, kind, content)["problems"][0]["message"]


def test_a_number_shown_in_thousands_is_either(tmp_path):
    content = xlsx([["area (ha)", "cane (kg)"], [1, formatted(60000, "#,##0,")]])
    for answer, tonnes in (("stored", 60), ("shown", 0.06)):
        assert (
            check(tmp_path, "survey", content, {"thousands:cane": answer})["figures"]["cane_yield"]
            == tonnes
        )


def test_a_density_is_stated_and_has_to_be_one_of_ethanol(tmp_path):
    content = SALES.replace("Volume (l)", "Net (t)") + "2024-01-14,Heron,8,transport,TH\n"
    assert check(tmp_path, "deliveries", content, {"density": "0.8"})["figures"] == {
        "ethanol_used": 10000
    }
    assert check(tmp_path, "deliveries", content, {"density": "0.08"})["asked"] == ["density"]


def test_an_unknown_word_is_asked_about_once_however_it_is_spelled(tmp_path):
    rows = "2024-01-14,A,5,E20,Siam\n2024-01-15,A,7,e20 ,SIAM\n2024-01-16,A,9,E20,ลาว\n"
    assert check(tmp_path, "deliveries", SALES + rows)["asked"] == [
        "word:use:e20",
        "word:country:siam",
    ]
    answers = {"word:use:e20": "transport", "word:country:siam": "TH"}
    assert check(tmp_path, "deliveries", SALES + rows, answers)["figures"] == {"ethanol_used": 12}


@pytest.mark.parametrize(
    ("days", "options"),
    [
        (["01/02/2024", "13/02/2024"], []),
        (["01/02/2024", "02/13/2024"], []),
        (["14/01/24", "15/02/24"], []),
        (["2024-06-30T19:30:00Z"], []),
        (["01/02/2024"], ["day-first", "month-first"]),
        (["2023-12-31T18:00:00+00:00"], ["Asia/Bangkok", "as-written"]),
    ],
)
def test_days_are_asked_about_only_where_the_file_cannot_tell(tmp_path, days, options):
    report = check(tmp_path, "deliveries", SALES + "".join(f"{day},A,5,fuel,TH\n" for day in days))
    assert [option for question in report["questions"] for option in question["options"]] == options
    assert options or report["figures"] == {"ethanol_used": 5 * len(days)}


USED = [710, 690, 745, 730, 705, 660, 640, 655, 700, 735, 760, 770]
THAI = "ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค.".split()  # noqa: SIM905
MONTHS = range(1, 13)


def down(labels, amounts=USED, heading="Month"):
    rows = (f"{label},{amount}\n" for label, amount in zip(labels, amounts, strict=True))
    return f"{heading},Electricity (MWh)\n" + "".join(rows)


@pytest.mark.parametrize(
    ("content", "answers"),
    [
        (down(f"{name} 67" for name in THAI), {}),
        (down(f"T{month}/2024" for month in MONTHS), {}),
        (down(f"28/{month}/2567" for month in MONTHS), {}),
        (down(["2023,12", "2024,1", *(f",{m}" for m in MONTHS[1:])], [9, *USED], "Year,Month"), {}),
        (
            f"Bills\nItem,Unit,{','.join(THAI)}\n"
            f"Electricity,kWh,{','.join(f'{n}000' for n in USED)}\n",
            {},
        ),
        (f"Item,{','.join(map(str, MONTHS))}\nElectricity (MWh),{','.join(map(str, USED))}\n", {}),
        (
            down(
                ["2023-12", *(f"2024-{m}" for m in MONTHS)],
                [90000 + sum(USED[:n]) for n in range(13)],
            ),
            {"running:electricity": "running"},
        ),
        (down(MONTHS).replace("Electricity", "Main meter"), {"heading:B": "electricity"}),
    ],
)
def test_readings_are_read_however_they_are_laid_out(tmp_path, content, answers):
    assert check(tmp_path, "readings", content)["asked"] == list(answers)
    assert check(tmp_path, "readings", content, answers)["figures"] == {"electricity": 8500}


def test_two_meters_add_up_but_a_missing_figure_is_no_zero(tmp_path):
    content = "Month,M1,M2\n" + "".join(
        f"{month},{used - 200},200\n" for month, used in enumerate(USED, 1)
    )
    both = ("--column", "B=electricity (MWh)", "--column", "C=electricity (MWh)")
    assert check(tmp_path, "readings", content, (), *both)["figures"] == {"electricity": 8500}
    report = check(tmp_path, "readings", content.replace("490,200", "490,"), (), *both)
    assert [problem["line"] for problem in report["problems"]] == [3]


def test_a_running_figure_needs_the_month_before_and_cannot_fall(tmp_path):
    content = down(["2024-01", "2024-02", "2024-04", "2024-05"], [100, 200, 400, 50])
    report = check(tmp_path, "readings", content, {"running:electricity": "running"})
    assert [problem["line"] for problem in report["problems"]] == [4, 5]


@pytest.mark.parametrize(
    ("content", "answers", "figures"),
    [
        (
            "Farm,Area (ha),Diesel (l),\n,,Planting,Harvest\nA,5,300,400\n",
            {"twice:diesel": "add"},
            {"farm_diesel": 140},
        ),
        (
            "Farm,Area (ha),Diesel (l),Diesel harvest (l)\nA,5,300,400\n",
            {"heading:D": "diesel"},
            {"farm_diesel": 140},
        ),
        (
            "Farm,Area (ha),Diesel (l),Diesel actual (l)\nA,5,300,400\n",
            {"heading:D": "only diesel"},
            {"farm_diesel": 80},
        ),
        ("Farm,Area (ha),Diesel (l),Diesel (baht)\nA,5,300,9000\n", {}, {"farm_diesel": 60}),
        (
            "Farm,Area (ha),DAP (kg)\nA,5,500\n",
            {"heading:C": "fertiliser: DAP"},
            {"fertilisers[3].rate": 0.1},
        ),
        ("Farm,Area (rai),Urea per rai (kg)\nA,20,20\n", {}, {"fertilisers[1].rate": 0.125}),
        (
            "Farm,Area (rai),Cane (t),Diesel (l)\n,,per rai,per rai\nA,10,10,20\n",
            {},
            {"cane_yield": 62.5, "farm_diesel": 125},
        ),
        (
            "All inputs are per rai\nFarm,Area (rai),Diesel (l)\nA,10,20\n",
            {"rates:diesel": "l/rai"},
            {"farm_diesel": 125},
        ),
        (
            "Farm,Area (ha),Burned (%)\nA,3,1\nB,1,2\n",
            {"shares:burned": "one-is-yes"},
            {"burned_share": 75},
        ),
    ],
)
def test_no_part_of_a_figure_is_dropped_in_silence(tmp_path, content, answers, figures):
    test_a_survey_is_read_however_it_is_laid_out(tmp_path, content, answers, figures)


@pytest.mark.parametrize(
    ("content", "key"),
    [
        ("Electricity report 2023\n" + down(MONTHS), "year"),
        (down([*MONTHS[3:], 1, 2, 3]), "year"),
        (down(MONTHS, [sum(USED[10 * (m > 10) : m]) for m in MONTHS]), "running:electricity"),
        (
            down(MONTHS, [f"{used},1000" for used in USED]).replace("h)", "h),Multiplier"),
            "unusable:multiplier",
        ),
        (
            down(MONTHS, [f"{used},80" for used in USED]).replace("h)", "h),Lignite (t)"),
            "heading:C",
        ),
    ],
)
def test_readings_that_may_not_be_what_they_seem_are_asked_about(tmp_path, content, key):
    assert check(tmp_path, "readings", content)["asked"] == [key]


def test_short_thai_months_tell_the_code_page(tmp_path):
    content = down(f"{name} 67" for name in THAI).encode("cp874")
    assert check(tmp_path, "readings", content)["figures"] == {"electricity": 8500}


@pytest.mark.parametrize("heading", ["UOM", "หน่วย", "Measured in"])
def test_the_unit_of_a_value_is_found_under_any_heading(tmp_path, heading):
    content = f"Parameter,Value,{heading}\nelectricity,8500,kWh\n"
    assert check(tmp_path, "values", content)["figures"] == {"electricity": 8.5}


@pytest.mark.parametrize("code", ["(#,##0)", "-#,##0"])
def test_a_number_that_its_format_shows_as_negative_is_a_return(tmp_path, code):
    loads = [["2024-01-14", "A", litres, "fuel", "TH"] for litres in (9000, formatted(1500, code))]
    content = xlsx([SALES.strip().split(","), *loads])
    assert check(tmp_path, "deliveries", content)["figures"] == {"ethanol_used": 7500}


def test_a_fertiliser_in_another_language_is_picked_from_the_projects_rows(tmp_path):
    report = check(
        tmp_path,
        "survey",
        "Farm,Area (ha),ยูเรีย (กก.)\nA,10,2000\n",
        {"heading:C": "fertiliser: Urea"},
    )
    assert report["figures"]["fertilisers[1].rate"] == 0.2
