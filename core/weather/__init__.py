"""Weather, and the farm profiles that are made of it."""
