from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from ..files import case, periods_of, result_of, results_of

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
