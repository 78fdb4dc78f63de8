"""The checks that any methodology gets, or can ask for."""
