"""All that knows a railway: track measurement, calibration, warning times and balise telegrams."""
