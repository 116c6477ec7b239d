"""What a solve is asked for, and what it gives. `core.results` reads a plan."""
