"""The Profiles sheet, its time axis, and the weeks that stand for it."""
