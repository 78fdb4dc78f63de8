import random
from decimal import Decimal
from io import BytesIO

import pytest
import xlsxwriter

from apps.calculation.schemes.credits.design.finance import net_present_value, rates_of_return

from ..reports.office import recalculated


def test_libreoffice_finds_the_same_values_and_rates(tmp_path):
    chance = random.Random(6)
    cases = [
        [-chance.randint(500, 900), *(chance.randint(60, 200) for _year in range(length))]
        for length in (5, 8, 15, 25, 59)
    ]
    out = BytesIO()
    with xlsxwriter.Workbook(out) as workbook:
        sheet = workbook.add_worksheet("S")
        for row, flows in enumerate(cases, 1):
            sheet.write_row(f"C{row}", flows)
            sheet.write(f"A{row}", f"=C{row}+NPV(0.125,D{row}:BZ{row})")
            sheet.write(f"B{row}", f"=IRR(C{row}:BZ{row})")
            workbook.define_name(f"value_{row}", f"=S!$A${row}")
            workbook.define_name(f"rate_{row}", f"=S!$B${row}")
    (found,) = recalculated(tmp_path, [out.getvalue()], witness="value_1")
    for row, flows in enumerate(cases, 1):
        flows = list(map(Decimal, flows))
        value, (rate,) = net_present_value(flows, Decimal("0.125")), rates_of_return(flows)
        assert float(value) == pytest.approx(found[f"value_{row}"], abs=1e-6)
        assert float(rate) == pytest.approx(found[f"rate_{row}"], abs=1e-7)


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([-1000, 3600, -4310, 1716], [0.1, 0.2, 0.3]),  # (1.1x − 1)(1.2x − 1)(1.3x − 1)
        ([-10000, 22010, -12111], [0.1, 0.101]),
        ([-100, 200, -101], []),
        ([0, -100, 0, 121], [0.1]),
        ([0, 0], []),
    ],
)
def test_every_rate_is_found(flows, rates):
    assert list(map(float, rates_of_return(list(map(Decimal, flows))))) == pytest.approx(rates)
