"""A crossing predictor's block: a train's distance and speed from the rails' impedance."""
