from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate

from hypothesis import given
from hypothesis import strategies as st

from apps.calculation.analysis.what_if import WhatIf
from apps.calculation.engine.instruments import measurable
from apps.calculation.language.entries import Address
from apps.calculation.methodologies import METHODOLOGIES
from apps.calculation.statement.build import build_statement
from apps.calculation.statement.schema import decode, encode

from ..files import case, in_edition, meter, periods_of, result_of, results_of, variant

BOTH = "cane-both-other-units"
TINY = Decimal("1e-18")


def amounts(low, high):
    return st.decimals(Decimal(low), Decimal(high), places=3)


# Written out from the units' definitions: so many of the other unit make one of the catalogue's.
OTHER_UNITS = [
    ("ethanol_used", "kl", "0.001", amounts("1e6", "9e7")),
    ("ethanol_used", "m3", "0.001", amounts("1e6", "9e7")),
    ("cane_yield", "t/rai", "0.16", amounts(30, 150)),
    ("cane_yield", "kg/acre", "404.68564224", amounts(30, 150)),
    ("cane_area", "rai", "6.25", amounts(1000, 90000)),
    ("manure_rate", "t/rai", "0.00016", amounts(1, 9000)),
    ("electricity", "GJ", "3.6", amounts(0, 90000)),
    ("grid_factor", "gCO2/kWh", "1000", amounts("0.1", 2)),
    ("diesel_factor", "tCO2e/kl", "1", amounts(2, 4)),
    ("molasses_yield", "%", "0.1", amounts(20, 70)),
]


@given(st.data(), st.sampled_from(OTHER_UNITS))
def test_the_same_quantity_in_another_unit_gives_the_same_result(data, conversion):
    key, unit, factor, strategy = conversion
    amount = data.draw(strategy)
    plain, other = (
        result_of(BOTH, forest_dry_matter=100, **{key: value}).figures
        for value in (str(amount), f"{amount * Decimal(factor)} {unit}")
    )
    assert plain.emission_reductions is not None
    assert other == plain


@given(amounts(12, 120))
def test_fuel_economy_may_be_given_either_way_up(litres):
    upright = result_of(BOTH, truck_economy=f"{100 / litres} km/l").figures
    inverted = result_of(BOTH, truck_economy=f"{litres} l/100km").figures
    assert abs(upright.emission_reductions - inverted.emission_reductions) < TINY


def fertiliser(rate):
    return [{"name": "Urea", "rate": f"{rate} kg/ha", "nitrogen": 46, "production_factor": 1}]


MORE_OF = {
    "farm diesel": (BOTH, lambda x: {"farm_diesel": str(x * 5)}),
    "factory fuel": (
        BOTH,
        lambda x: {"fuels": [{"name": "Coal", "amount": str(x * 300), "factor": 2}]},
    ),
    "fertiliser": (BOTH, lambda x: {"fertilisers": fertiliser(x * 20)}),
    "manure": (BOTH, lambda x: {"manure_rate": str(x * 100)}),
    "burning": (BOTH, lambda x: {"burned_share": str(x)}),
    "barge fuel": ("rice-all-sources", lambda x: {"transport_fuel": str(x * 10_000)}),
}


@given(
    st.sampled_from(sorted(MORE_OF)),
    amounts(0, 50),
    amounts("0.001", 50),
    st.sampled_from(["ipcc-1996", "ipcc-2006"]),
)
def test_more_fuel_fertiliser_or_burning_never_gives_more_credits(what, amount, extra, factors):
    name, values = MORE_OF[what]
    fixed = {"factor_set": factors} if name == BOTH else {}
    less, more = (result_of(name, fixed, **values(x)).figures for x in (amount, amount + extra))
    assert more.emission_reductions < less.emission_reductions
    assert more.creditable <= less.creditable


@given(amounts(1, 20), amounts(1, 20), amounts(30, 100), amounts(30, 100))
def test_molasses_and_sugar_allocations_add_up_to_the_whole(molasses, sugar, in_molasses, in_sugar):
    def borne(recovery, sugars, other_recovery, other_sugars):
        """Field emissions on one product, per tonne of cane. Sugar takes the molasses' place."""
        steps = result_of(
            "cane-molasses",
            molasses_recovery=str(recovery),
            molasses_sugars=str(sugars),
            sugar_recovery=str(other_recovery),
            raw_sugar_sugars=str(other_sugars),
            deforestation_ruled_out=True,
        ).steps
        return steps["EFM"].value * recovery / 100 / steps["EFF"].value

    shares = borne(molasses, in_molasses, sugar, in_sugar) + borne(
        sugar, in_sugar, molasses, in_molasses
    )
    assert abs(shares - 1) < TINY


@given(
    st.lists(
        st.tuples(st.integers(5900, 9000), st.booleans(), st.booleans()), min_size=7, max_size=7
    )
)
def test_no_hectare_is_charged_twice_and_no_loss_is_forgotten(years):
    document = case("cane-leakage")
    for period, (area, ruled_out, mandate) in zip(periods_of(document), years, strict=True):
        period["values"].pop("area_from_other_causes", None)
        period["values"].update(
            cane_area=area, deforestation_ruled_out=ruled_out, mandate_enforced=mandate
        )
    results = results_of(document)
    charged = [result.steps["area_charged"].value for result in results]
    exposed = [area - 6000 for area, ruled_out, _mandate in years if not ruled_out]
    assert min(charged) >= 0
    assert sum(charged) == max([0, *exposed])
    figures = [result.figures for result in results]
    earned = sum(
        f.emission_reductions if f.applicable else min(f.emission_reductions, 0) for f in figures
    )
    unpaid = earned + figures[-1].deficit_carried - sum(f.creditable for f in figures)
    assert -TINY < unpaid < len(figures)


@st.composite
def plants(draw):
    """Two years with factory totals or without, near a land charge, and some uncalibrated days."""
    name = draw(st.sampled_from(["cane-molasses", "cane-short-periods", "rice-all-sources"]))
    document = case(name)
    for period in periods_of(document) if "cane" in name else ():
        period["values"] |= {
            "forest_dry_matter": 127,
            "cane_yield": draw(st.integers(55, 75)),
            "farm_diesel": draw(st.sampled_from([140, 140, 4000])),
        }
        if draw(st.booleans()):
            made = draw(st.integers(12_000, 42_000))
            totals = {"molasses_used": made * 4, "cane_used": made * 13, "sugar_made": 360_000}
            period["values"] |= {"ethanol_produced": made, **totals}
    first = date.fromisoformat(periods_of(document)[0]["start"])
    targets = sorted(measurable(METHODOLOGIES[document["methodology"]].parameters))
    likely = st.sampled_from(["ethanol_used", "ethanol_produced"])
    instruments = []
    for target in draw(st.lists(likely | st.sampled_from(targets), min_size=1, max_size=3)):
        late = first + timedelta(draw(st.integers(1, 900)))
        calibration = (str(late), str(late + timedelta(365)), draw(st.integers(-8, 8)))
        accuracy = draw(st.integers(1, 5))
        instruments.append(
            meter(calibration, measures=target, accuracy=accuracy, in_service_from=str(first))
        )
    return document, instruments


@given(plants())
def test_a_calibration_gap_never_raises_the_credits(plant):
    document, instruments = plant
    plain, corrected = (
        list(accumulate(result.figures.creditable for result in results_of(variant)))
        for variant in (document, {**document, "instruments": instruments})
    )
    assert all(after <= before for before, after in zip(plain, corrected, strict=True))


@given(plants(), st.sampled_from([1, 2]), st.data())
def test_a_what_if_that_changes_nothing_equals_the_statement(plant, edition, data):
    document, instruments = plant
    results = results_of(in_edition(edition, {**document, "instruments": instruments}))
    statement = decode(encode(build_statement(data.draw(st.sampled_from(results)))))
    numbers = [value for _p, _row, value in statement.values() if value.number is not None]
    same = data.draw(st.sampled_from(numbers))
    for changes in ({}, {Address.parse(same.address): same.number}):
        assert (
            WhatIf(statement, METHODOLOGIES[statement.project.methodology]).result(changes).figures
            == statement.figures
        )
        assert WhatIf(statement, METHODOLOGIES[statement.project.methodology]).effect(changes) == 0


def test_a_what_if_on_a_total_keeps_the_correction_of_its_ratio():
    def stated(molasses):
        totals = {"ethanol_produced": 38_500, "molasses_used": molasses, "forest_dry_matter": 127}
        weighbridge = meter(measures="molasses_per_ethanol", accuracy=5)
        return build_statement(
            results_of({**variant("cane-molasses", **totals), "instruments": [weighbridge]})[0]
        )

    tried = WhatIf(stated(140_000), METHODOLOGIES["cane-lca"]).result(
        {Address("molasses_used"): Decimal(154_000)}
    )
    assert abs(tried.context.entry(Address("molasses_per_ethanol")).value - Decimal("4.2")) < TINY
    assert (
        abs(tried.figures.emission_reductions - stated(154_000).figures.emission_reductions) < TINY
    )
