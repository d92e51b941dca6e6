"""A Program to LD: `translation` gives statements, `layout` places them, and `project_text` writes XML."""
