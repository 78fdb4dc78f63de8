"""From a period's inputs to its steps, checks and figures."""
