"""Reading wind and solar traces from their publishers' files, and bringing them into a case.

`table` finds the rows, `stamps` and `values` read the cells, `layouts` knows the publishers, `clocks` and `steps`
make the time axis regular, `per_unit` divides by the nameplate, and `merge` puts the result in a case.
"""
