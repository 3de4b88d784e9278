"""Running a sequence: prompt, sweep, record. The engine only acquires."""
