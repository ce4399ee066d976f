"""The equilibrium itself: why it is unique, how it moves with the market, and other ways to reach it."""
