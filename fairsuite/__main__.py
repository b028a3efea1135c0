"""`python -m fairsuite` is the `fairsuite` command."""

from fairsuite.cli.main import main

if __name__ == "__main__":
    main()
