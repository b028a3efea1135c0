"""One file for each problem, whose `RECURRENCE` is a subclass of `sweep.Recurrence`."""
