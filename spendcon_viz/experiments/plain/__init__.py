"""Algorithm 1 over plain dicts, Fraction and networkx, as a student writes it in lesson 10."""
