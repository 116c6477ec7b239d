"""The cost figures that ship with the product."""
