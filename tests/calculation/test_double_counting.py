"""The same invoice, month or farm must not count twice without a word."""

import json

import pytest

from apps.calculation.language.checks import Level
from apps.calculation.project_file import parse_project, write_project
from apps.calculation.statement.build import build_statement

from ..files import (
    DELIVERIES,
    SURVEY,
    case,
    cut,
    encoded,
    meter,
    monthly,
    periods_of,
    results_of,
    variant,
)


def warnings(result, code):
    return [check.message for check in result.at(Level.WARNING) if check.code == code]


def delivering(*years):
    document = case("cane-molasses")
    for year, period, invoices in zip(range(2008, 2011), periods_of(document), years, strict=False):
        rows = [
            [f"{year}-05-01", "North", invoice, 1000, "transport", "TH"] for invoice in invoices
        ]
        period["deliveries"] = {**DELIVERIES, "rows": rows}
    return document


@pytest.mark.parametrize(
    "again",
    [
        "INV-0012",
        "inv 0012",
        "INV/00.12",
        "INV12",
        "I N V_0012",
        "INV\u200b-0012",
        "INV-๐๐๑๒",
        "ＩＮＶ－００１２",
    ],
)
def test_an_invoice_that_another_period_counts_is_a_warning_in_both(again):
    first, second, third = results_of(delivering(["INV-0012", "A"], ["B"], [again, "C"]))
    code = "invoices-of-another-period"
    assert warnings(first, code) == [
        "Invoices that period 3 counts as well (1, for 1,000 l here): INV-0012. All count."
    ]
    assert warnings(second, code) == []
    assert "period 1 counts as well" in warnings(third, code)[0]


def test_different_invoices_are_no_warning():
    _first, second, _third = results_of(delivering(["INV-12", "-"], ["INV-120", "INV-102", "/"]))
    assert warnings(second, "invoices-of-another-period") == []


def test_an_invoice_that_one_period_leaves_out_is_counted_once():
    document = delivering(["A"], ["B"])
    periods_of(document)[0]["deliveries"]["rows"].append(
        ["2009-05-01", "North", "B", 1000, "transport", "TH"]
    )
    assert warnings(results_of(document)[1], "invoices-of-another-period") == []


def test_one_invoice_under_two_spellings_in_a_period_is_a_warning():
    first = results_of(delivering(["INV-1", "INV 1", "INV-2"]))[0]
    assert "(1, for 2,000 l): INV-1 = INV 1" in warnings(first, "respelt-invoices")[0]


def sharing_june(first_part, second_part, last_day="2008-06-15"):
    halves = [
        monthly(2008, [900] * 5 + [first_part], "MWh"),
        monthly(2008, [second_part] + [900] * 6, "MWh", first=6),
    ]
    return results_of(cut(variant("cane-molasses"), last_day, electricity=halves))


@pytest.mark.parametrize(
    ("parts", "warned"),
    [
        ((450, 450), [False, False]),
        ((400, 560), [False, False]),
        ((900, 900), [True, True]),
        ((450, 900), [False, True]),
        ((840, 60, "2008-06-28"), [False, False]),
        ((900, 900, "2008-06-28"), [False, True]),
    ],
)
def test_a_shared_month_holds_one_months_amount(parts, warned):
    assert [bool(warnings(part, "part-month")) for part in sharing_june(*parts)] == warned


def test_part_months_are_named_by_their_days():
    first, second = sharing_june(900, 900)
    labels = [leaf.label for leaf in first.steps["electricity.derived"].formula.leaves()]
    assert labels[-2:] == ["Reading for May 2008", "Reading for 1–15 June 2008"]
    (message,) = warnings(second, "part-month")
    assert message.startswith("16–30 June 2008 has 900\xa0MWh here, and 1–15 June 2008 has 900")


def surveyed(rows, columns=SURVEY["columns"]):
    document = variant("cane-molasses", forest_dry_matter=100)
    periods_of(document)[0]["survey"] = {"columns": columns, "rows": rows}
    return results_of(document)[0]


def test_farms_with_the_same_figures_are_a_warning():
    a, b, c = SURVEY["rows"]
    (message,) = warnings(surveyed([a, b, c, ["B (2)", "15000.0", *b[2:]]]), "twin-farms")
    assert "(1, with 15,000 ha): B (2) = B" in message
    assert warnings(surveyed([a, b, c]), "twin-farms") == []


def test_equal_areas_alone_are_no_warning():
    assert warnings(surveyed([["A", 5], ["B", 5]], ["farm", "area (ha)"]), "twin-farms") == []


def test_a_warning_keeps_its_identity_when_its_row_is_renamed_but_not_with_other_numbers():
    def identity(name, factor):
        fuels = [{"name": name, "amount": 1, "factor": factor}]
        (warning,) = build_statement(results_of(variant("cane-molasses", fuels=fuels))[0]).warnings
        return warning.identity

    assert identity("Coal", 0.5) == identity("Lignite", "0.50") == "unusual:fuels.1.factor:0.5"
    assert identity("Coal", 0.4) != identity("Coal", 0.5)


def test_any_name_that_a_form_takes_survives_the_project_file():
    name = "ถ่าน\u200bหิน\u00ad"
    row = {"name": name, "rate": 0.1, "nitrogen": 46, "production_factor": 1}
    document = variant(
        "cane-molasses", fertilisers=[row], mill_cane_crushed=monthly(2008, [0, 5], "t")
    )
    periods_of(document)[0] |= {
        "explanations": {f"{name}: a warning": "Why."},
        "survey": {"columns": ["area (ha)", f"fertiliser: {name} (kg)"], "rows": [[1, 2]]},
    }
    document["instruments"] = [meter(measures=f"fertilisers.rate:{name}")]
    written = write_project(parse_project(encoded(document)))
    assert write_project(parse_project(written)) == written
    assert periods_of(json.loads(written))[0]["explanations"] == {f"{name}: a warning": "Why."}
