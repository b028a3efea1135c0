"""The fairness audit: its questions, its findings, and their forms as text, files and pictures."""
