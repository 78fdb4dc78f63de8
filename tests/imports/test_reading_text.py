import re
from datetime import date, datetime
from io import StringIO

import pytest
from django.core.management import call_command

from apps.calculation.language.numbers import BadValueError
from apps.imports.parser.dates import DAY_FIRST, read_date

from .files import CLEAN, ROWS, SURVEYS, assert_is_the_sample, refusal, summarise


@pytest.mark.parametrize("name", ["clean.csv", "semicolons.csv", "thai-rai.csv", "office.xlsx"])
def test_each_sample_gives_the_same_figures(tmp_path, name):
    assert_is_the_sample(summarise(tmp_path, (SURVEYS / f"survey-{name}").read_bytes()))


def test_all_five_faults_are_named(tmp_path):
    lines = refusal(tmp_path, (SURVEYS / "survey-five-faults.csv").read_bytes()).splitlines()[1:]
    places = [re.match(r"  line (\d), column . “(\w+)", line).groups() for line in lines]
    assert places == [("3", "area"), ("4", "diesel"), ("6", "burned"), ("7", "cane"), ("9", "farm")]


def joined(separator, rows=ROWS):
    return "\n".join(separator.join(row) for row in rows)


AS_SAVED = {
    "tabs in UTF-16": joined("\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "bars": joined("|"),
    "decimal commas": joined(";").replace(".", ","),
    "a declared separator": "sep=;\r\n" + joined(";"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "padding": joined(" , ").replace("area (ha)", "AREA  [HA]"),
    "quotes": joined(",", [[f'"{cell}"' for cell in row] for row in ROWS]),
    "a title, blank rows and a note": "Survey, 2008\n\n"
    + CLEAN.replace("\nF-00009", "\n,,,\nF-00009")
    + "\nSource: our files\n",
    "headings repeated": CLEAN.replace("\nF-00009", f"\n{joined(',', ROWS[:1])}\nF-00009"),
    "a labelled total": CLEAN + "รวม,342.72,22267.5,,,,,,,,\n",
    "a subtotal": CLEAN.replace("\nF-00003", "\nTotal zone A,21.76,1531.4,,,,,,,,\nF-00003"),
    "an unlabelled total": CLEAN + ",342.72,22267.5,47085,,,,,,,\n",
    "units on their own row": joined(
        ",",
        [
            [h.partition(" (")[0] for h in ROWS[0]],
            ["".join(h.partition("(")[1:]) for h in ROWS[0]],
            *ROWS[1:],
        ],
    ),
    "per cent signs": joined(
        ",", [ROWS[0], *([*row[:8], f"{row[8]}%", *row[9:]] for row in ROWS[1:])]
    ),
}


@pytest.mark.parametrize("content", AS_SAVED.values(), ids=AS_SAVED)
def test_a_file_as_people_save_it_gives_the_same_figures(tmp_path, content):
    assert_is_the_sample(summarise(tmp_path, content))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ปุ๋ยยูเรีย", "ปุ๋ยยูเรีย".encode("cp874")),
        ("Phân đạm", b"Ph\xe2n \xf0a\xf2m"),
        ("Urée", "Urée".encode("cp1252")),
    ],
)
def test_windows_code_pages_are_told_apart(tmp_path, name, content):
    assert summarise(tmp_path, b"area (ha),fertiliser: " + content + b" (kg)\n2,500")[
        "fertilisers"
    ] == {name: 0.25}


def test_rates_and_other_units_become_totals(tmp_path):
    found = summarise(
        tmp_path,
        "area (acre),cane (t/rai),diesel (l/ha),Fertilizer Urea (t)\n10,8,100,1\n30,12,200,1",
    )
    assert (found["cane_area"], found["cane_yield"], found["farm_diesel"]) == (
        16.1874256896,
        68.75,
        175,
    )
    assert found["fertilisers"]["Urea"] == pytest.approx(2 / 16.1874256896)


def test_one_column_with_decimal_commas(tmp_path):
    assert summarise(tmp_path, "area (ha)\n1,5\n2,25\n") == {"farms": 2, "cane_area": 3.75}


def test_a_figure_whose_weights_add_to_zero_is_left_out_and_its_cells_may_be_empty(tmp_path):
    found = summarise(
        tmp_path,
        "area (ha),cane (t),manure (kg),manure nitrogen (%),by truck (%),distance (km)\n1,60,0,,0,",
    )
    assert not {"manure_nitrogen", "cane_distance"} & found.keys()


def test_blanks_are_zero_only_when_the_user_says_so(tmp_path):
    content = "area (ha),diesel (l)\n1,300\n2,"
    assert "line 3, column B “diesel (l)”: This cell is empty." in refusal(tmp_path, content)
    assert summarise(tmp_path, content, "--blank", "zero")["farm_diesel"] == 100


@pytest.mark.parametrize(
    ("content", "option", "answers", "key"),
    [
        ("area (ha);cane (t)\n20;1.200", "--numbers", {"point": 0.06, "comma": 60}, "cane_yield"),
        ('area (ha),cane (t)\n20,"1,200"', "--numbers", {"point": 60, "comma": 0.06}, "cane_yield"),
        (
            "area (ha),burned (%)\n1,0.5\n1,1",
            "--shares",
            {"fractions": 75, "percentages": 0.75},
            "burned_share",
        ),
        ("area (ha)\n1\n2\n3", "--sum-row", {"total": 3, "record": 6}, "cane_area"),
    ],
)
def test_what_is_truly_ambiguous_is_asked_about(tmp_path, content, option, answers, key):
    assert option in refusal(tmp_path, content)
    assert {
        answer: summarise(tmp_path, content, option, answer)[key] for answer in answers
    } == answers


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("area (ha)\n", "no rows"),
        ("area\n5", "gives no unit"),
        ("area (kg)\n5", "wrong kind"),
        ("area (ha),cane (ton)\n5,300", "ambiguous"),
        ("area (ha),Area (rai)\n5,3", "More than one column"),
        ("size (ha)\n5", "--column"),
        ("farm,area (ha)\nA,1,5\nB,2", "line 2: This line has more cells"),
        (
            "farm;area (ha)\nA;1,5\nB;2,5\nC;3.5",
            "line 4, column B “area (ha)”: “3.5” does not fit the rest",
        ),
        ('farm,area (ha)\nA,1\n\n"B\nC",n/a', "line 4"),
        ("farm,area (ha)\nA,1\n,2", "column A “farm”: This cell is empty"),
        ('farm,area (ha)\n"A,1\n' + "B,2\n" * 30, "Line 2 opens a quotation"),
        ("<html><table>", "web page"),
        ("area (ha)\n" + "1\n" * 501_001, "at most 500,000 rows"),
        ("area (ha)" + ",x" * 1000, "at most 1,000 columns"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, cause):
    assert cause in refusal(tmp_path, content)


def test_other_peoples_headings_are_named_and_an_unlikely_yield_is_warned_about(tmp_path):
    (tmp_path / "f.csv").write_text("Size,Output,Income\n10,140,5\n")
    out, err = StringIO(), StringIO()
    call_command(
        "summarise_survey",
        tmp_path / "f.csv",
        "--column",
        "size=area (ha)",
        "--column",
        "Output=cane (t)",
        stdout=out,
        stderr=err,
    )
    assert "14\xa0t/ha" in out.getvalue()
    assert "cane_yield: 14\xa0t/ha is unusual" in err.getvalue()
    assert "not used: Income" in err.getvalue()


@pytest.mark.parametrize(
    "cell",
    [
        "2008-03-15",
        "15/3/2008",
        "15.03.08",
        "15/03/2551",
        "15/3/51",
        "๑๕/๐๓/๒๕๕๑",
        "15 มี.ค. 2551",
        "15-Mar-08",
        "March 15th, 2008",
        "20080315",
        39522.0,
        "Saturday, 15 March 2008",
        "วันเสาร์ที่ 15 มีนาคม พ.ศ. 2551",
        "15 มีค 51",
        "ngày 15 tháng 03 năm 2008",
        "Thứ Bảy, 15 thg 3, 2008",
        "sábado, 15 de março de 2008",
        "15/03/2008 2:30 PM",
        date(1951, 3, 15),
        "2008-03-15T08:30:00",
        date(2551, 3, 15),
        datetime.fromisoformat("2008-03-15 08:00"),
    ],
)
def test_dates_are_read_as_people_write_them(cell):
    assert read_date(cell, DAY_FIRST, 2008) == date(2008, 3, 15)


@pytest.mark.parametrize("cell", ["31/02/2008", "March", "19522", 59522.0, "15/03/1908", "soon"])
def test_anything_else_is_no_date(cell):
    with pytest.raises(BadValueError):
        read_date(cell, DAY_FIRST, 2008)
