"""Making a failing instance small."""
