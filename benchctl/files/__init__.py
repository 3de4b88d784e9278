"""Reading measured data, and writing tables and Touchstone."""
