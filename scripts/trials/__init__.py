"""Trying what we ship as a user would, away from the checkout."""
