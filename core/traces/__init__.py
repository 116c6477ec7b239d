"""Reading wind and solar traces from their publishers' files, and bringing them into a case.

`read` runs the course. `finding` finds the table, `time_columns` and `stamps` its times, and `long_table` its keys.
`columns` offers the series, and `belief` picks those that are output, by the words in `meaning` or by a publisher's
layout in `layouts`. `clocks` and `steps` make the time axis regular, `per_unit` divides by the nameplate, and `merge`
puts the result in a case. The user's `hints` overrule any of it.
"""
