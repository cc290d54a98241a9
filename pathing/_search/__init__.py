"""Single questions: choosing the fastest correct search, and running it."""
