"""The search over designs: a light LP, then cone models, best bound first. See docs/search.md."""
