"""What every layer shares: errors, search options, threads, safe writing, wording and HTML."""
