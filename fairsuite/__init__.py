"""Fair vertex cover, feedback vertex set, odd cycle transversal, dominating set and hitting set.

>>> import fairsuite as fs
>>> colors = {"ann": "staff", "bo": "staff", "cy": "patient"}
>>> rule = fs.Bounds(at_most={"staff": 1}, at_least={"patient": 1})
>>> instance = fs.Instance.from_edges([("ann", "bo"), ("bo", "cy")], "vc", rule, colors=colors)
>>> sorted(fs.solve(instance).solution) in (["ann", "cy"], ["bo", "cy"])
True
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fairsuite.auditing.analysis.findings import Span
    from fairsuite.auditing.audit import Audit, audit
    from fairsuite.auditing.lottery import Lottery, lottery
    from fairsuite.certificates.certify import certify
    from fairsuite.certificates.export import export
    from fairsuite.checking.certificate import verify_certificate
    from fairsuite.checking.conclusion import Conclusion
    from fairsuite.checking.finding import Finding
    from fairsuite.checking.witness import Verdict, verify
    from fairsuite.differential.campaign.fuzzing import fuzz
    from fairsuite.differential.comparing import crosscheck
    from fairsuite.formats.reading import read_instance
    from fairsuite.formats.stored.instance_json import write_instance
    from fairsuite.formats.stored.result_json import read_result, write_result
    from fairsuite.fpt.vc.kernel import Kernel, kernelize
    from fairsuite.implicit.solve import ImplicitResult, solve_implicit
    from fairsuite.model.errors import FairsuiteError, InputError, InputWarning, SolverError, TooLargeError
    from fairsuite.model.graph import Graph
    from fairsuite.model.instance import Instance
    from fairsuite.model.problem import Problem, ProblemName
    from fairsuite.model.result import Result, Status
    from fairsuite.model.rules import All, Bounds, Exact, Proportional, Relaxed, Rule
    from fairsuite.optima.enumeration import Solutions, solutions
    from fairsuite.running.keywords import SolverName
    from fairsuite.running.solve import solve

__version__ = "0.1.0"

__all__ = [
    "All",
    "Audit",
    "Bounds",
    "Conclusion",
    "Exact",
    "FairsuiteError",
    "Finding",
    "Graph",
    "ImplicitResult",
    "InputError",
    "InputWarning",
    "Instance",
    "Kernel",
    "Lottery",
    "Problem",
    "ProblemName",
    "Proportional",
    "Relaxed",
    "Result",
    "Rule",
    "Solutions",
    "SolverError",
    "SolverName",
    "Span",
    "Status",
    "TooLargeError",
    "Verdict",
    "audit",
    "certify",
    "crosscheck",
    "export",
    "fuzz",
    "kernelize",
    "lottery",
    "read_instance",
    "read_result",
    "solutions",
    "solve",
    "solve_implicit",
    "verify",
    "verify_certificate",
    "write_instance",
    "write_result",
]

# Names load on first use, so that a command pays only for the parts that it runs.
_HOMES = {
    "certificates.certify": ("certify",),
    "certificates.export": ("export",),
    "checking.certificate": ("verify_certificate",),
    "checking.conclusion": ("Conclusion",),
    "checking.finding": ("Finding",),
    "checking.witness": ("Verdict", "verify"),
    "differential.campaign.fuzzing": ("fuzz",),
    "differential.comparing": ("crosscheck",),
    "formats.stored.instance_json": ("write_instance",),
    "formats.reading": ("read_instance",),
    "formats.stored.result_json": ("read_result", "write_result"),
    "fpt.vc.kernel": ("Kernel", "kernelize"),
    "implicit.solve": ("ImplicitResult", "solve_implicit"),
    "model.errors": ("FairsuiteError", "InputError", "InputWarning", "SolverError", "TooLargeError"),
    "model.instance": ("Instance",),
    "model.graph": ("Graph",),
    "model.problem": ("Problem", "ProblemName"),
    "model.result": ("Result", "Status"),
    "model.rules": ("All", "Bounds", "Exact", "Proportional", "Relaxed", "Rule"),
    "auditing.analysis.findings": ("Span",),
    "auditing.audit": ("Audit", "audit"),
    "auditing.lottery": ("Lottery", "lottery"),
    "optima.enumeration": ("Solutions", "solutions"),
    "running.keywords": ("SolverName",),
    "running.solve": ("solve",),
}


if not TYPE_CHECKING:  # a type checker that saw this would accept any name

    def __getattr__(name):
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"fairsuite.{module}"), name)
        from fairsuite.model.errors import suggestion

        hint = "" if name.startswith("_") else suggestion(name, __all__)
        raise AttributeError(f"module 'fairsuite' has no attribute {name!r}{hint}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
