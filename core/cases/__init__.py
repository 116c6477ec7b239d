"""What a case is: its fields and sheets, the case as typed, and its checked form."""
