"""Why a case has no plan, or builds nothing, and what would change that."""
