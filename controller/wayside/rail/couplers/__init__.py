"""A multi-crossing site's block: a train's distance from a coupler's resistance."""
