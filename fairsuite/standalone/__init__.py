"""The stand-alone checker of certificates: one file that imports nothing of fairsuite."""
