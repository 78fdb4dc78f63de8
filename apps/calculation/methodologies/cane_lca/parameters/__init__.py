"""The catalogue, one module for each section of the forms."""
