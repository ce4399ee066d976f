"""What buyers do at given prices, which need not clear the market."""
