import copy
import json
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.calculation.language.entries import Address
from apps.calculation.project_file import (
    MAX_BYTES,
    ProjectFileError,
    calculate_file,
    parse_project,
    write_project,
)

from ..files import CASE_NAMES, CASES, DROP, case, encoded, periods_of, variant
from ..processes import manage

JUICE = (CASES / "cane-juice.json").read_text()


def refusal(content):
    with pytest.raises(ProjectFileError) as error:
        calculate_file(content if isinstance(content, bytes) else encoded(content))
    return str(error.value)


@pytest.mark.parametrize("name", CASE_NAMES)
def test_writing_gives_back_what_was_read(name):
    assert json.loads(write_project(parse_project(encoded(case(name))))) == case(name)


def test_numbers_never_pass_through_a_float():
    digits = "68.000000000000000000000001"
    project = parse_project(JUICE.replace('"cane_yield": 68', f'"cane_yield": {digits}').encode())
    assert next(project.periods())[1].values[Address("cane_yield")].value == Decimal(digits)
    assert digits.encode() in write_project(project)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_is_read(encoding):
    _project, (result,) = calculate_file(JUICE.replace("\n", "\r\n").encode(encoding))
    assert result.figures.creditable == 41_819


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"cane_yield": 68',
            '"cane_yeild": 68',
            "cane_yeild: Unknown key. Did you mean “cane_yield”?",
        ),
        (
            '"cane_yield": 68',
            '"cane_yield": 68, "cane_yield": 70',
            "cane_yield: This key is given more",
        ),
        ('"cane_yield": 68', '"cane_yield": NaN', "cane_yield: “NaN” is not a number"),
        ('"cane_yield": 68', '"cane_yield": -Infinity', "cane_yield: “-Infinity” is not a number"),
        ('"cane_yield": 68', '"cane_yield": 1e400', "cane_yield: A number must be 0, or lie"),
        (
            '"cane_yield": 68',
            '"cane_yield": "6,8"',
            "cane_yield: “6,8” is not a number with a decimal point",
        ),
        ('"cane_yield": 68', '"cane_yield": true', "cane_yield: Must be a number"),
        ('"cane_yield": 68', '"cane_yield": null', "monitoring period 1: cane_yield: Missing"),
        ('"cane_yield": 68', '"cane_yield": {"value": 68, "sorce": ""}', "Did you mean “source”?"),
        ('"cane_yield": 68', '"cane_yield": 68,', "line 29, column 24: This is not valid JSON"),
        (
            '"mandate_enforced": false',
            '"mandate_enforced": "no"',
            "mandate_enforced: Must be true or false",
        ),
        ('"feedstock": "cane"', '"feedstock": "canes"', "Must be one of: cane, molasses, both."),
        ('"name": "Urea"', '"name": "U\\u0000"', "fertilisers[1].name: Character 2"),
        ('"name": "Urea"', '"name": "\\ud800"', "fertilisers[1].name: Character 1"),
        ('"fuels": [', '"fuels": [{},', "fuels[1].amount: Missing"),
        ("stillbook/1", "stillbook/2", "project: format: Must be"),
        ('"cane-lca"', '"cane"', "methodology: Must be one of"),
        ('"TH"', '"Thailand"', "host_country: Must be a two-letter"),
        (
            '"years": 7',
            '"years": 8',
            "crediting period 1: years: This kind of crediting period lasts from 1 to 7",
        ),
        ('"years": 7', '"years": 6.5', "years: Must be a whole number"),
        (
            '"end": "2008-12-31"',
            '"end": "2009-01-01"',
            "end: A monitoring period lasts a year at most",
        ),
        (
            '"end": "2008-12-31"',
            '"end": "2007-12-31"',
            "end: The last day cannot be before the first",
        ),
        ('"end": "2008-12-31"', '"end": "2008-02-30"', "end: There is no such day"),
        (
            '"end": "2008-12-31"',
            '"end": "31/12/2008"',
            "end: Must be a date written year-month-day",
        ),
        ('"end": "2008-12-31"', '"end": "2551-12-31"', "in the Common Era"),
    ],
)
def test_a_fault_is_named_with_its_place_and_cause(old, new, message):
    assert old in JUICE
    assert message in refusal(JUICE.replace(old, new).encode())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[]", "Must be an object"),
        (b"[" * 100_000, "nested too deeply"),
        (b"PK\x03\x04", "not a JSON file"),
        ('{"name": "อ้อย"}'.encode("cp874"), "Save the file as UTF-8"),
        (b" " * (MAX_BYTES + 1), "larger than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_project_file_is_refused(content, message):
    assert message in refusal(content)


def test_the_calendar_must_be_seamless():
    document = case("cane-leakage")
    periods_of(document)[1]["start"] = "2007-01-02"
    document["crediting_periods"][1]["start"] = "2009-02-01"
    document["crediting_periods"][0]["kind"] = "fixed"
    message = refusal(document)
    assert "monitoring period 2: start: Must be 2007-01-01" in message
    assert "crediting period 2: start: Must be 2009-01-01" in message
    assert "monitoring period 4: start: The period must lie inside its crediting period" in message
    assert (
        "crediting period 1: kind: A fixed crediting period must be the project's only" in message
    )


def test_there_are_three_renewable_periods_at_most():
    document = case("rice-all-sources")
    document["crediting_periods"] += [
        {"kind": "renewable", "start": f"{year}-01-01", "years": 7} for year in (2016, 2023, 2030)
    ]
    assert (
        refusal(document)
        == "crediting period 4: kind: A project has at most three crediting periods."
    )


def places_in(node, path=()):
    children = (
        node.items()
        if isinstance(node, dict)
        else enumerate(node)
        if isinstance(node, list)
        else ()
    )
    return [
        place
        for key, child in children
        for place in [(*path, key), *places_in(child, (*path, key))]
    ]


ORIGINAL = case("cane-both-other-units")
ODD = [
    None,
    True,
    0,
    -1,
    1e14,
    1e-14,
    "",
    "x",
    "0 l/km",
    "9999-99-99",
    [],
    {},
    [[]],
    [{}],
    {"value": {}},
]


@settings(max_examples=400)
@given(st.sampled_from(places_in(ORIGINAL)), st.sampled_from(ODD) | st.text(max_size=8))
def test_a_damaged_file_gives_a_result_or_a_refusal(path, value):
    node = document = copy.deepcopy(ORIGINAL)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = value
    with suppress(ProjectFileError):
        _project, results = calculate_file(encoded(document))
        assert all(result.figures.creditable >= 0 for result in results)


def test_the_command_needs_no_database(tmp_path):
    done = manage("calculate", CASES / "rice-long-an.json", STILLBOOK_DATA_DIR=tmp_path)
    assert done.returncode == 0
    assert done.stdout.count("53,326.14") == 7
    assert "373,282" in done.stdout
    assert list(tmp_path.iterdir()) == []


def test_the_command_lists_every_problem_and_exits_with_2(tmp_path):
    path = tmp_path / "bad.json"
    path.write_bytes(
        encoded(
            variant(
                "cane-juice", {"ef1": 2}, cane_yield=DROP, grid_share=50, truck_capacity="21 ton"
            )
        )
    )
    done = manage("calculate", path, "--json", STILLBOOK_DATA_DIR=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert [line.split(": ")[:2] for line in done.stderr.splitlines()[1:]] == [
        ["  crediting period 1", "ef1"],
        ["  monitoring period 1", "truck_capacity"],
        ["  monitoring period 1", "cane_yield"],
        ["  monitoring period 1", "grid_share"],
    ]


def test_the_command_names_a_file_that_is_not_there(tmp_path):
    done = manage("calculate", tmp_path / "none.json", STILLBOOK_DATA_DIR=tmp_path)
    assert done.returncode == 2
    assert "none.json cannot be read: No such file" in done.stderr
