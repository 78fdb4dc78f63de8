import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from .files import check
from .sample_files import FOLDER, SAMPLES, moved_to_2024


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_gives_its_right_figures_after_just_its_questions(tmp_path, name):
    sample, content = SAMPLES[name], (FOLDER / name).read_bytes()
    project = moved_to_2024(sample.period, sample.host)
    report = check(tmp_path, sample.kind, content, project=project)
    assert report["asked"] == list(sample.answers)
    if sample.refusal:
        assert sample.refusal in report["problems"][0]["message"]
        return
    report = check(tmp_path, sample.kind, content, sample.answers, project=project)
    found = report["figures"] | {"farms": report["counted"]}
    assert {path: found.get(path) for path in sample.right} == pytest.approx(sample.right)


def test_a_problem_has_its_line_and_its_columns_letter(tmp_path):
    report = check(tmp_path, "survey", "farm,area (ha)\nA,1\nB,-2\n")
    assert report["problems"] == [
        {"line": 3, "column": "B", "message": "Must be above 0, not −2\xa0ha."}
    ]


def test_a_column_or_unit_that_must_be_chosen_is_a_question(tmp_path):
    content = "Owner,Size\nA,10\nB,15\n"
    assert check(tmp_path, "survey", content)["questions"][0]["options"] == ["A", "B"]
    assert check(tmp_path, "survey", content, {"column:area": "B"})["asked"] == ["unit:B"]
    answers = {"column:area": "B", "unit:B": "rai"}
    assert check(tmp_path, "survey", content, answers)["values"] == {"cane_area": "4"}


def test_columns_are_named_by_letter_or_by_heading(tmp_path):
    content = "Size,kg,kg\n2,100,600\n"
    named = ("--column", "size=area (ha)", "--column", "C=manure (kg)")
    assert check(tmp_path, "survey", content, (), *named)["figures"]["manure_rate"] == 300
    report = check(tmp_path, "survey", content, (), *named, "--column", "Q=cane (t)")
    assert report["problems"][0]["message"] == "The file has no “Q”."


def test_values_are_given_by_their_paths_in_the_catalogues_units(tmp_path):
    content = "parameter,row,value,unit\nfuels.amount,Lignite,5000,kg\nfuels.amount,Peat,7,t\n"
    assert check(tmp_path, "values", content)["values"] == {
        "fuels[2].amount": "5",
        "fuels[3].amount": "7",
    }


def test_without_json_it_says_how_to_answer(tmp_path):
    (tmp_path / "p.json").write_text(json.dumps(moved_to_2024()))
    arguments, out = (tmp_path / "p.json", FOLDER / "03b-hidden.xlsx"), StringIO()
    with pytest.raises(CommandError):
        call_command("check_import", *arguments, "--kind", "survey", stdout=out)
    assert '--answer "hidden-rows=leave-out"' in out.getvalue()
    with pytest.raises(CommandError, match="has 1 period"):
        call_command("check_import", *arguments, "--kind", "survey", "--period", "2")
