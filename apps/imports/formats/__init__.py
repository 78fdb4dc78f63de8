"""Reads each file format into a sheet of raw cells. Nothing here knows what the cells mean."""
