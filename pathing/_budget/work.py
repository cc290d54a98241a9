"""Work that can pause is a generator that yields whenever its budget is spent.

It yields the job that it is waiting for, if there is one. A worker may run that meanwhile.
"""

from collections.abc import Generator
from typing import TypeAlias, TypeVar

from ..kernels import Budget, Job

Value = TypeVar("Value")
Work: TypeAlias = Generator[Job | None, None, Value]


def finish(work: Work[Value]) -> Value:
    """Run work that was given an unlimited budget."""
    try:
        while True:
            next(work)
    except StopIteration as done:
        value: Value = done.value
        return value


def complete(job: Job, budget: Budget) -> Work[None]:
    while not job.run(budget):
        yield job


def run_for(job: Job, budget: Budget, steps: int) -> Work[bool]:
    """Give a job that many of the budget's steps, and tell whether they were enough."""
    while steps > 0:
        held_back = max(budget.left - steps, 0)
        budget.left = allowed = budget.left - held_back
        is_done = job.run(budget)
        steps -= allowed - budget.left
        budget.left += held_back
        if is_done:
            return True
        if budget.left <= 0:
            yield job
    return False
