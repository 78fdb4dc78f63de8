from ...engine.methodology import Interpretation
from ...language.messages import gettext_noop as _

INTERPRETATIONS = (
    Interpretation(
        "R1",
        _("The blend is printed as “0.8 ≥ X < 1”. FEG and FEP are both monitored and fixed."),
        _(
            "X runs from 0.8 to just below 1. Test results stay fixed for the crediting period "
            "and hold for the tested blend only; any other blend gets the lower Q."
        ),
    ),
    Interpretation(
        "R2",
        _("Equation 4 relates imports to supply, and the import share (ID 38) to consumption."),
        _("The larger share is used, since it lowers the baseline."),
    ),
    Interpretation(
        "R3",
        _("N_AM means nitrogen in equations 9 and 13, and the mass of manure in equation 14."),
        _("The manure's nitrogen content is applied once."),
    ),
    Interpretation(
        "R4",
        _("Equation 19 gives tonnes under a label of kilograms."),
        _("It is multiplied by 1,000. Otherwise burning would count for a thousandth."),
    ),
    Interpretation(
        "R5",
        _(
            "Equations 20 and 26 want l/km, but fuel economy (IDs 24 and 28) is recorded in km/l. "
            "A truck's capacity (ID 23) is in “%”."
        ),
        _("Distance is divided by km/l, and a truck's capacity is in tonnes."),
    ),
    Interpretation(
        "R6",
        _("A plant uses either juice or molasses."),
        _("A plant that uses both divides its ethanol between equations 27 and 28."),
    ),
    Interpretation(
        "R7",
        _("Crushing energy is to be shared by sugar content, but no equation is given."),
        _("It is shared as in equation 23."),
    ),
    Interpretation(
        "R8",
        _("Equation 25 wants captive fuel in TJ, while electricity (IDs 16 to 19) is in MWh."),
        _("Each source may use either. All factory energy counts, even if ethanol is exported."),
    ),
    Interpretation(
        "R9",
        _("Equation 26 wants the total distance, while one trip's is recorded (IDs 26 and 27)."),
        _("The number of trips is the ethanol divided by a tanker's load, not rounded."),
    ),
    Interpretation(
        "R10",
        _(
            "Added cane land counts once as cleared forest. Its area is monitored, and also "
            "derived from production."
        ),
        _(
            "The larger area is used. A hectare is charged once in the project's life, in the "
            "first period in which deforestation is not ruled out, and is never refunded."
        ),
    ),
    Interpretation(
        "R11",
        _("The tables record l, t/ha and l/ha, while the equations take kl, kg/ha and kl/ha."),
        _("Values are recorded in the tables' units and converted."),
        general=True,
    ),
    Interpretation(
        "R12",
        _("IDs 1, 33, 34 and 35 appear twice, 32 repeats 1, and ID 31 and equation 11 are absent."),
        _("Repeated IDs get the suffixes a and b. ID 31 is unused."),
        general=True,
    ),
    Interpretation(
        "R13",
        _("M, EFP, D, FE and CEF each stand for two things."),
        _("Each meaning has its own key, and a subscript on the printed symbol tells them apart."),
        general=True,
    ),
    Interpretation(
        "R14",
        _("A fertiliser's factor is the highest in Wood and Cowie (2004), per kg of product."),
        _("None is built in. The participants enter each factor with its source."),
    ),
    Interpretation(
        "R15",
        _("Later IPCC factors are allowed. The 2006 method applies EF1 before any volatilisation."),
        _("With the 2006 factors nothing is deducted; a mix of the methods would understate N₂O."),
    ),
    Interpretation(
        "R16",
        _("Equation 16 wants the share of trash burned, while that of land is recorded (ID 13)."),
        _("The two are taken as equal. The farm data are to cover all of the cane."),
    ),
)
