"""From a sheet to checked rows. Nothing here needs a database.

`layout` finds the headings, and `mapping` says what each column is. `fates`, `totals` and `filters`
leave rows out, and `rows` reads the rest. All work on one `Table`, which keeps each row's fate, and
all ask their questions through it. The answers are the `Recipe`.
"""
