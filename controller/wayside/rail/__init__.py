"""All that knows a railway: track measurement, calibration and balise telegrams. A plug-in."""
