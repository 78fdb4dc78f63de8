"""Each benchmark times Stillbook beside a baseline in the same run. See docs/performance.md."""
