"""Reading a plan: its figures and tables, and the files made of them. The plan itself is `core.plans.plan`."""
