"""What every layer shares: errors, argument checks, options, threads, safe writing and display."""
