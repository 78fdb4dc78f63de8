"""A period kept month by month: its grid, what is due, and the reminders."""
