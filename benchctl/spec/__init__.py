"""What users write: sequences, benches and driver files, checked before anything is touched."""
