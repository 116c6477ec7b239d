"""What the model leaves out, for a reader of the report. The manual's page on the model has the full list."""

LEFT_OUT = (
    "Uncertainty. Operation knows all the weather in advance, and every year repeats it. Real storage must be larger.",
    "Outages, spare capacity against a fault (N−1), and the grid's dynamics.",
    "Electrolysers' minimum load, ramp limits, part-load efficiency and ageing.",
    "Booster compressors along a pipeline.",
    "Building in stages, construction time, tax, subsidies and inflation.",
    "Land, permits and financing, unless the costs above include them.",
)
