"""Many runs of one scenario, each drawn by its seed: playing them, spreading them, and summing them up."""
