"""Reading users' files: text, located YAML and CSV, quantities, diagnostics. Imports nothing else of ours."""
