"""An example plug-in for wayside: the block PEAK, and the driver json_lines."""
