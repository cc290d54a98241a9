"""Standing requests: their state, what each needs next, and searches made for many at once."""
