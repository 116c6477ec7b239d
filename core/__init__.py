"""Cases, plans and their files. Imports neither the solver nor Qt."""
