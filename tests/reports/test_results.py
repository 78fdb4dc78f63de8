import re
from decimal import Decimal

import pytest

from apps.calculation.statement.build import build_statement
from apps.reports.charts import waterfall
from apps.reports.notation import in_symbols, with_numbers

from ..cast import client_of
from ..files import CASE_NAMES, DROP, case, results_of, variant
from ..pages import text_of


def test_the_results_page_shows_the_way_from_baseline_to_credits(plant):
    page = text_of(plant.get("viewer", "results", 1))
    for line in (
        "Baseline emissions 62,873.33",
        "Project emissions 30,781.90",
        "Delivering ethanol −1,061.75",
        "Emission reductions 32,091.44",
        "Creditable tonnes 32,091",
    ):
        assert line in page


def test_every_value_that_is_used_can_be_reached_from_the_creditable_tonnes(plant):
    client, seen, pages = client_of("viewer"), set(), []
    waiting = {plant.url("step", 1, "creditable")}
    while waiting:
        seen.add(url := waiting.pop())
        response = client.get(url, headers={"HX-Request": "true"})
        waiting |= set(re.findall(r'hx-get="([^"]+)"', response.content.decode())) - seen
        pages.append(text_of(response))
    everything = " ".join(pages)
    ids = ["1, 32", "1b", "11A", "33a", "35b", 3, 4, 5, 6, 7, *range(9, 18), *range(19, 31), 36, 37]
    assert [key for key in ids if f"ID {key} " not in everything] == []
    assert "38,500 × 0.65625 × 2.488493 = 62,873.33 tCO₂e" in everything


def test_a_period_that_is_not_applicable_says_why(make_team):
    page = text_of(
        make_team(variant("cane-juice", mandate_enforced=True)).get("viewer", "results", 1)
    )
    assert "Not applicable. An ethanol mandate is enforced" in page
    assert "Creditable tonnes 0" in page


def test_an_unfinished_period_says_what_it_lacks(make_team):
    page = text_of(make_team(variant("cane-juice", cane_yield=DROP)).get("viewer", "results", 1))
    assert "What the result still lacks Farms Cane yield" in page


def as_arithmetic(markup):
    text = markup.replace('<span class="fraction"><span>', "((").replace("</span> <span>", ")/(")
    text = text.replace("</span></span>", "))").replace(",", "").replace(";", ",")
    return text.replace("×", "*").replace("−", "-").replace("round down", "int")


@pytest.mark.parametrize("name", CASE_NAMES)
def test_each_printed_formula_works_out_to_its_printed_value(name):
    """As a verifier with a calculator would check it: brackets, signs and enough digits."""
    for result in results_of(case(name)):
        for step in result.steps.values():
            by_hand = eval(as_arithmetic(with_numbers(step.formula)))
            assert by_hand == pytest.approx(
                float(step.value), rel=1e-5, abs=0.02 if step.unit == "tCO2e" else 0
            ), step.key


def test_symbols_get_their_subscripts_and_brackets():
    step = results_of(case("cane-juice"))[0].steps["F_SN"]
    assert (
        in_symbols(step.formula)
        == "<var>N<sub>FERT</sub></var> × (1 − <var>Frac<sub>GASF</sub></var>)"
    )


def test_the_waterfall_fits_its_frame_when_reductions_are_negative():
    bars = waterfall(build_statement(results_of(case("cane-leakage"))[1]))
    # From −85,005.54 up to 48,992.21, so zero stands at 63.44%.
    assert [(bar.kind, bar.start, bar.length) for bar in (bars[0], bars[-1])] == [
        ("total", "63.44", "36.56"),
        ("loss", "0.00", "63.44"),
    ]
    assert all(
        0 <= Decimal(bar.start) <= Decimal(bar.start) + Decimal(bar.length) <= Decimal("100.01")
        for bar in bars
    )


def test_the_project_page_charts_periods_against_the_estimate(plant):
    first = plant.get("viewer", "project").context["chart"].columns[0]
    # On an axis from 40,000 down to 0: 32,091.44 and 33,000.
    assert (first.top, first.height, first.estimate) == ("19.77", "80.23", "17.50")


def test_the_results_and_the_review_rank_the_values_by_their_effect(plant):
    plant.type_in("farms", {"cane_yield:uncertainty": "±5%"}, number=2)
    plant.submit(1), plant.submit(2)
    for name in ("results", "review"):
        page = text_of(plant.get("verifier", name, 2))
        # 1% of the baseline of 64,343.10.
        assert "1% higher. Energy content of ethanol +643.43" in page
        assert "Cane yield ±5% (stated)" in page
    assert "the change is +2,248.05" in text_of(plant.get("viewer", "results", 2))
