"""The words in which a methodology is written: numbers, units, parameters and expressions."""
