"""Running a solver by name: options, time limits, child processes and the final check."""
