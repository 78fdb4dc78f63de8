"""Which rows count. Five farms have 40 ha; three deliveries have 90,000 l."""

from random import Random

import pytest

from .files import check

FARMS = "Farm,Area (ha),Cane (t)\n"
NORTH, SOUTH = "Alder,12,780\nBirch,5,300\n", "Cedar,8,440\nDamson,9,720\nElder,6,360\n"
SALES = "Date,Buyer,Invoice,Volume (l),Use,Country\n"


def load(day, invoice, volume, more="", buyer="Heron"):
    return f"{day and f'2024-03-{day}'},{buyer},{invoice},{volume},transport,TH{more}\n"


LOADS = load(14, "K1", 31000) + load(15, "K2", 29500) + load(16, "K3", 29500)


@pytest.mark.parametrize(
    ("rows", "answers", "left_out"),
    [
        ("Total,40,2600\n" + NORTH + SOUTH, {}, [2]),
        (NORTH + ",17,1080\n" + SOUTH + ",23,1520\n,40,2600\n", {"sum-row": "total"}, [4, 8, 9]),
        (
            f"All,40,2600\n{NORTH}North,17,1080\n{SOUTH}South,23,1520\n",
            {"sum-row": "total"},
            [2, 5, 9],
        ),
        (
            f"{NORTH}Carried forward,17,1080\n{FARMS}"
            f"Brought forward,17,1080\n{SOUTH}Total,40,2600\n",
            {},
            [4, 5, 6, 10],
        ),
        (NORTH + SOUTH + "Total,40,2600\nAverage,8,520\n", {}, [7, 8]),
        (NORTH + SOUTH + "Zone 1 total,41,2600\n", {"total-labels": "total"}, [7]),
        (NORTH + SOUTH + "Total,40,2601.5\n", {"totals": "rows"}, [7]),
        (NORTH + "Southern block,,\n" + SOUTH, {"text-rows": "leave-out"}, [4]),
        (NORTH + SOUTH + ",0,0\n,0,0\n", {}, [7, 8]),
        (
            NORTH + SOUTH + "Total,40,2600\nNorth,17,1080\nSouth,23,1520\nTotal,40,2600\n",
            {"after-total": "leave-out"},
            [7, 8, 9, 10],
        ),
        (NORTH + "Fir,99,1\n" + SOUTH + "Total,40,2600\n", {"row:4": "leave-out"}, [4, 8]),
        (
            NORTH.replace("Birch", "Total Agro") + "North total,17,1080\n" + SOUTH,
            {"total-labels": "record"},
            [4],
        ),
    ],
)
def test_what_is_no_farm_is_left_out_and_listed(tmp_path, rows, answers, left_out):
    asked = check(tmp_path, "survey", FARMS + rows)["asked"]
    assert asked == list(answers) or "row:4" in answers
    report = check(tmp_path, "survey", FARMS + rows, answers)
    assert (report["figures"]["cane_area"], report["counted"], report["lines"]) == (40, 5, left_out)


def test_a_total_that_misses_one_farm_in_thousands_is_still_a_question(tmp_path):
    farms = "".join(f"F{number},{5 + number % 7}.25\n" for number in range(7000))
    content = "farm,area (ha)\n" + farms + "Total,%s\n"
    assert check(tmp_path, "survey", content % 57750)["asked"] == []
    (question,) = check(tmp_path, "survey", content % 57744.75)["questions"]
    assert "is 57,744.75 in column B “area (ha)”, but its rows add up to 57,750" in question["text"]


def test_a_row_that_was_left_out_counts_when_the_user_says_so(tmp_path):
    report = check(tmp_path, "survey", FARMS + NORTH + "Total,3,200\n", {"row:4": "count"})
    assert (report["figures"]["cane_area"], report["lines"]) == (20, [])


@pytest.mark.parametrize("seed", range(25))
def test_grouped_farms_come_out_right_whatever_the_totals_look_like(tmp_path, seed):
    chance, lines, area, count = Random(seed), [], 0, 0
    label = chance.choice(["Subtotal", "{} Total", "รวม{}", "Cộng {}", "Total {}"])
    is_above = chance.random() < 0.3
    for village in range(chance.randint(2, 5)):
        sizes = [chance.randint(20, 400) for _farm in range(chance.randint(1, 6))]
        farms = [f"F{village}-{at},{size / 10}" for at, size in enumerate(sizes)]
        total = [f"{label.format(f'V{village}')},{sum(sizes) / 10}"]
        lines += (total + farms if is_above else farms + total) + [""] * chance.randint(0, 1)
        area, count = area + sum(sizes), count + len(sizes)
    lines += [f"Grand total,{area / 10}"] * chance.randint(0, 1)
    report = check(tmp_path, "survey", "\n".join(["farm,area (ha)", *lines]))
    assert (report["figures"], report["counted"]) == ({"cane_area": area / 10}, count)
    assert report["counted"] + len(report["left_out"]) == len(list(filter(None, lines)))


@pytest.mark.parametrize("seed", range(15))
def test_a_clean_file_asks_nothing(tmp_path, seed):
    chance, days = Random(seed), range(13, 29)
    farms = [
        (chance.randint(10, 400), chance.randint(50, 80)) for _ in range(chance.randint(1, 60))
    ]
    survey = "".join(f"F{n},{a / 10},{a * y / 10}\n" for n, (a, y) in enumerate(farms))
    assert check(tmp_path, "survey", FARMS + survey)["counted"] == len(farms)
    sales = "".join(load(day, f"K{day}", chance.choice([15000, 30000])) for day in days)
    report = check(tmp_path, "deliveries", SALES + sales)
    assert (report["counted"], report["asked"]) == (len(days), [])


@pytest.mark.parametrize(
    ("heading", "usual", "odd", "key"),
    [
        ("Doc. type", "Invoice", "Transfer", "keep:doc-type:transfer"),
        ("Remarks", "", "Void, typed twice", "keep:remarks:void typed twice"),
        ("Biocarburant", "Ethanol", "EMHV", "keep:biocarburant:emhv"),
        ("Ghi chú", "", "Hóa đơn huỷ", "keep:ghi-chú:hóa đơn huỷ"),
        ("IsVoid", "", "1", "keep:isvoid:1"),
        ("สถานะ", "ปกติ", "ยกเลิก", "keep:สถานะ:ยกเลิก"),
    ],
)
def test_an_unused_column_that_may_say_what_belongs_is_asked_about(
    tmp_path, heading, usual, odd, key
):
    rows = LOADS.replace("TH\n", f"TH,{usual}\n") + load(17, "K4", 5000, f',"{odd}"')
    content = SALES.replace("\n", f",{heading}\n") + rows + ",Total,,95000\n"
    assert check(tmp_path, "deliveries", content)["asked"] == [key]
    for fate, litres in (("leave-out", 90000), ("count", 95000)):
        assert check(tmp_path, "deliveries", content, {key: fate})["figures"] == {
            "ethanol_used": litres
        }


def test_any_column_can_decide_which_rows_are_kept(tmp_path):
    content = SALES.replace("\n", ",Depot\n") + load(14, "K1", 100, ",A") + load(15, "K2", 7, ",B")
    answers = {"keep:depot:a": "count", "keep:depot:b": "leave-out"}
    assert check(tmp_path, "deliveries", content)["figures"] == {"ethanol_used": 107}
    assert check(tmp_path, "deliveries", content, answers, "--column", "G=keep")["lines"] == [3]


@pytest.mark.parametrize(
    ("content", "answers"),
    [
        (SALES + LOADS + load(17, "CN-1", 1500), {"credit-notes": "subtract"}),
        (
            SALES.replace("\n", ",Type\n")
            + LOADS.replace("TH\n", "TH,Sale\n")
            + load(17, "7", 1500, ",Credit note"),
            {"keep:type:credit note": "subtract"},
        ),
        (
            SALES + load(14, "K1", -60000) + load(15, "K2", -30000) + load(17, "K3", 1500),
            {"signs:negative": "reversed"},
        ),
    ],
)
def test_a_return_without_a_minus_sign_is_asked_about(tmp_path, content, answers):
    assert check(tmp_path, "deliveries", content)["asked"] == list(answers)
    assert check(tmp_path, "deliveries", content, answers)["figures"] == {"ethanol_used": 88500}


@pytest.mark.parametrize(
    ("rows", "answers", "litres"),
    [
        (load(13, "", 500000, buyer="Opening Balance") + LOADS, {"asides": "leave-out"}, 90000),
        (LOADS + load(31, "", 90100, buyer="Total"), {"total-labels": "total"}, 90000),
        (LOADS + LOADS, {"copies": "leave-out"}, 90000),
        (LOADS + load(16, "K3", 29500) * 3, {}, 178500),
        (
            f"Product: Ethanol\n{LOADS}Product: Fusel oil\n" + load(17, "K4", 3000),
            {"section:product fusel oil": "leave-out"},
            90000,
        ),
        (LOADS + "Unit: kl\n" + load(17, "K4", 30), {}, 120000),
    ],
)
def test_a_row_with_a_date_may_still_be_no_delivery(tmp_path, rows, answers, litres):
    assert check(tmp_path, "deliveries", SALES + rows)["asked"] == list(answers)
    assert check(tmp_path, "deliveries", SALES + rows, answers)["figures"] == {
        "ethanol_used": litres
    }


@pytest.mark.parametrize(
    ("label", "key"),
    [
        ("Average per farm,8,520", "asides"),
        ("Zone 1,41,2640", "sum-row"),
        ("Jumlah,34,2240", "sum-row"),
        ("No. of farms,5,5", "asides"),
        ("e.g. Farm 1,3,9", "asides"),
    ],
)
def test_a_line_that_may_be_a_summary_is_asked_about(tmp_path, label, key):
    assert check(tmp_path, "survey", FARMS + NORTH + SOUTH + label)["asked"] == [key]


def test_names_that_hold_the_word_for_total_are_farms(tmp_path):
    assert (
        check(tmp_path, "survey", FARMS + "นายรวม ใจดี,2,130\nVăn Cộng,3,200\n")["figures"][
            "cane_area"
        ]
        == 5
    )


def test_two_stray_quotes_swallow_no_rows(tmp_path):
    rows = load(14, "K1", 1, buyer='"Heron') + load(15, "K2", 2) + load(16, "K3", 3, buyer='Heron"')
    assert (
        "Line 2 opens a quotation"
        in check(tmp_path, "deliveries", SALES + rows)["problems"][0]["message"]
    )


def test_a_dated_total_is_asked_about_and_a_buyer_called_total_is_not(tmp_path):
    assert check(tmp_path, "deliveries", SALES + LOADS + load(31, "", 90000, buyer="Total"))[
        "asked"
    ] == ["sum-row"]
    report = check(tmp_path, "deliveries", SALES + LOADS + load(17, "K4", 29500, buyer="Total"))
    assert report["figures"] == {"ethanol_used": 119500}


def test_a_date_that_is_written_once_for_a_days_loads_is_asked_about(tmp_path):
    content = SALES + load(14, "K1", 31000) + load("", "K2", 29500) + load(16, "K3", 29500)
    assert check(tmp_path, "deliveries", content)["asked"] == ["above:date"]
    report = check(tmp_path, "deliveries", content, {"above:date": "above"})
    assert report["figures"] == {"ethanol_used": 90000}


@pytest.mark.parametrize("heading", ["Member", "Contract no"])
def test_loads_are_seen_whatever_the_column_of_names_is_called(tmp_path, heading):
    names = ("A", "B") if heading == "Member" else (17, 18)
    content = "{},Area (ha),Cane (t)\n{a},10,200\n{b},5,300\n{a},10,400\n".format(
        heading, a=names[0], b=names[1]
    )
    assert check(tmp_path, "survey", content)["asked"] == ["repeats"]
    assert check(tmp_path, "survey", content, {"repeats": "loads"})["figures"] == {
        "cane_area": 15,
        "cane_yield": 60,
    }


@pytest.mark.parametrize("line", ["[1],[2],[3]", "(a),(b),(c)", "A,B,C", "I,II,III"])
def test_columns_may_be_numbered_in_any_way(tmp_path, line):
    report = check(tmp_path, "survey", f"{FARMS}{line}\n{NORTH}")
    assert (report["figures"]["cane_area"], report["lines"]) == (17, [2])
