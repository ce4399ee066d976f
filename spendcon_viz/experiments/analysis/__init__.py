"""The paper's analysis, measured: running time, and the places where the preprint needs repair."""
