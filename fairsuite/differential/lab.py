"""Asking contenders, each in its sandbox, so that a crash or a hang is just another answer."""

import time
from dataclasses import replace
from typing import Self

from fairsuite.differential.answers import DECLINED, Answer, Kind
from fairsuite.differential.contenders import EXTERNAL, Contender, Terms
from fairsuite.differential.sandbox import DiedError, OverdueError, Sandbox
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status


class Lab:
    def __init__(self) -> None:
        self._rooms: dict[str, Sandbox] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        for sandbox in [*self._rooms.values()]:
            sandbox.close()

    def ask(self, contender: Contender, instance: Instance, terms: Terms) -> Answer:
        start = time.monotonic()
        if takes(contender, instance):
            answer = self._ask(contender, instance, terms)
        else:
            answer = Answer(DECLINED, note=f"it does not take {instance.problem}, {instance.rule.kind}")
        seconds = time.monotonic() - start
        return replace(answer, solver=contender.name, options=contender.options, seconds=seconds)

    def _ask(self, contender: Contender, instance: Instance, terms: Terms) -> Answer:
        if contender.room not in self._rooms:
            self._rooms[contender.room] = Sandbox()
        # Our solvers know the limit, and promise to keep it within a second plus 10%.
        is_ours = contender.room != EXTERNAL
        patience = terms.seconds * 1.1 + 1 if is_ours else terms.seconds
        try:
            answer: Answer = self._rooms[contender.room].call(
                contender.answer, instance, terms, seconds=patience
            )
        except DiedError as error:
            return Answer(Kind.CRASH, note=str(error), site=str(error))
        except OverdueError as error:
            if is_ours and not terms.strict:
                # It may have been in native code, which `solve` runs in a process that it can kill.
                return self._ask(contender, instance, replace(terms, strict=True))
            return Answer(Kind.HANG, note=str(error))
        return answer


def takes(contender: Contender, instance: Instance) -> bool:
    supports = contender.supports
    return instance.problem in supports.problems and instance.rule.kind in supports.rules


def excused(answer: Answer) -> Answer:
    """For an instance that may really be hard, where no answer in time is no fault."""
    return replace(answer, status=Status.UNKNOWN) if answer.status == Kind.HANG else answer
