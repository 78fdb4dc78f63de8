"""The demo plant's records and papers. All of it is made up, the same way every time."""

import csv
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO, StringIO
from random import Random

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw, ImageFont

FARMS = 3000
BUYERS = ("Example Oil North (invented)", "Example Oil Central (invented)")
TANKER = 32_000
_SURVEY_HEADINGS = (
    "farm, area (rai), cane (t/rai), diesel (l/rai), fertiliser: Urea (kg/rai), "
    "fertiliser: NPK 15-15-15 (kg/rai), manure (kg/rai), manure nitrogen (%), burned (%), "
    "by truck (%), distance (km)"
)


def _csv(name: str, rows: list[list[object]]) -> "ContentFile[bytes]":
    out = StringIO()
    csv.writer(out).writerows(rows)
    return ContentFile(out.getvalue().encode(), name=name)


def farm_survey() -> "ContentFile[bytes]":
    """Make up a survey in rai and as rates, the way an extension service would keep it."""
    draw = Random(2009).randint
    rows: list[list[object]] = [[*_SURVEY_HEADINGS.split(", ")]]
    for number in range(1, FARMS + 1):
        manure = draw(300, 660) * draw(0, 1)
        cane = Decimal(draw(35, 68) + draw(35, 68)) / 10
        rows.append(
            [
                f"Invented farm {number:04}",
                draw(10, 100) + draw(10, 105),
                cane * 3 if number % 997 == 0 else cane,
                Decimal(draw(70, 154) + draw(70, 154)) / 10,
                draw(10, 28),
                draw(30, 66),
                manure,
                Decimal(draw(9, 15)) / 10 if manure else "",
                (0, 0, 25, 50, 65, 100, 100)[draw(0, 6)],
                100 if draw(1, 20) > 1 else 0,
                draw(2, 26) + draw(2, 26),
            ]
        )
    return _csv("Farm survey 2009 (invented).csv", rows)


def deliveries(litres: int) -> "ContentFile[bytes]":
    """Make up tankers that add up to `litres` for transport, and a few to be left out."""
    loads = [TANKER] * (litres // TANKER) + [litres % TANKER]
    sales = []
    for number, load in enumerate(loads):
        day = date(2009, 1, 1) + timedelta(days=number * 365 // len(loads))
        sales.append((day, BUYERS[number % 3 // 2], load, "transport", "TH"))
    for month in range(1, 13):
        sales.append((date(2009, month, 15), "Example Trader (invented)", TANKER, "export", "PH"))
        sales.append((date(2009, month, 20), "Example Solvents (invented)", 8000, "non-fuel", "TH"))
    sales.append((date(2010, 1, 2), BUYERS[0], TANKER, "transport", "TH"))
    rows: list[list[object]] = [
        [f"{day:%d/%m}/{day.year + 543}", buyer, f"INV-{number:05}", load, use, country]
        for number, (day, buyer, load, use, country) in enumerate(sorted(sales), 1)
    ]
    headings: list[object] = ["date", "buyer", "invoice", "volume (l)", "use", "country"]
    return _csv("Deliveries 2009 (invented).csv", [headings, *rows])


def paper(title: str, *lines: str, kind: str = "pdf") -> "ContentFile[bytes]":
    """Draw a page that looks like a scan."""
    page = Image.new("L", (1000, 700), 250)
    pen = ImageDraw.Draw(page)
    pen.text((70, 60), title, font=ImageFont.load_default(40), fill=20)
    pen.line((70, 120, 930, 120), fill=90, width=2)
    for position, line in enumerate(lines):
        pen.text((70, 160 + 48 * position), line, font=ImageFont.load_default(28), fill=40)
    small = ImageFont.load_default(24)
    pen.text((70, 620), "Invented for the Stillbook demo", font=small, fill=110)
    out = BytesIO()
    page.save(out, kind, resolution=120)
    return ContentFile(out.getvalue(), name=f"{title} (invented).{kind}")
