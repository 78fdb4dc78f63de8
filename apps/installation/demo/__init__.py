"""Two projects to try Stillbook on, and an account for each role."""
