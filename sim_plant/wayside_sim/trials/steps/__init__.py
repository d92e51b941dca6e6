"""What a scenario can do. A kind of step is one Step class, and a line in `registry`."""
