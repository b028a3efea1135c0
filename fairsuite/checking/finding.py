"""The name that `Conclusion` had in earlier releases, for programs and pickles that use it."""

from fairsuite.checking.conclusion import Conclusion

Finding = Conclusion
