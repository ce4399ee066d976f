"""Market questions that the solver does not answer by itself. The answers are numbers, never pictures."""
