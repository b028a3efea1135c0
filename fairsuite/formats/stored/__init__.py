"""fairsuite's own JSON files, and other people's answers."""
