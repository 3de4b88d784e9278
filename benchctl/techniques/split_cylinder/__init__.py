"""A sheet's permittivity, in its plane, from the TE011 mode of a split cylinder."""
