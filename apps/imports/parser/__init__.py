"""Reads people's spreadsheets. Nothing here needs a database.

`files` gives a sheet of raw cells, `tables` finds the headings and the rows of data in it, and
`cells` decides how numbers and dates are written.
"""
