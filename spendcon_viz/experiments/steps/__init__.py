"""A closer look at the steps of a run."""
