"""The data entry forms, made from a methodology's catalogue."""
