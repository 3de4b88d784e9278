"""Several measurements of one material, fitted together."""
