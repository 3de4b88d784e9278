"""The session folder: plain files that record a run."""
