"""Carbon credits as under the CDM: whole tonnes, a deficit carried on, and a validated design."""
