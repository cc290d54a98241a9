"""Jobs for worker threads, which run them between the game's own calls.

Workers share the map and the tables with the game, and never run while it changes or uses them:
`with queue:` stops each at the end of its slice. So a job meets on a worker just what it meets
when paused between frames, and a worker needs no copy of anything.
"""

import cython

from .job import Budget, Job
from .native import Flag, Index, Mutex, Void, free_mutex, lock_within, new_mutex, unlock
from .storage import Stack

WORKER_SLICE = cython.declare(Index, 200)  # steps; the game may have to wait for this many
SPINS = cython.declare(Index, 20_000)  # tries at a lock; waking from a sleep takes longer
NO_TIMEOUT = cython.declare(Index, -1)
# What becomes of a job in the queue.
JOB_WAITING = cython.declare(Index, 0)
JOB_RUNNING = cython.declare(Index, 1)
JOB_ENDED = cython.declare(Index, 2)


@cython.final
@cython.cclass
class Worker:
    busy: Mutex  # held for the length of a slice
    alarm: Mutex  # unlocked to wake it
    is_asleep: Flag
    may_use_pieces: Flag
    budget: Budget
    # Its latest slice, until it has told the queue:
    place: Index
    posting: Index
    has_ended_job: Flag

    def __init__(self, may_use_pieces: Flag) -> None:
        self.busy = new_mutex()
        self.alarm = new_mutex()
        lock_within(self.alarm, NO_TIMEOUT)
        self.is_asleep = self.has_ended_job = False
        self.may_use_pieces = may_use_pieces
        self.budget = Budget()
        self.place = self.posting = 0

    def __dealloc__(self) -> None:
        free_mutex(self.busy)
        free_mutex(self.alarm)


@cython.final
@cython.cclass
class JobQueue:
    gate: Mutex  # guards all of this. A worker holds it only to choose a job
    pauses: Index
    workers: list[Worker]
    first: Job | None
    states: Stack  # of each job, in order
    posting: Index  # rises with each new list of jobs
    is_closed = cython.declare(Flag, visibility="readonly")
    error = cython.declare(object, visibility="public")  # what a job raised on a worker

    def __init__(self) -> None:
        self.gate = new_mutex()
        self.pauses = 0
        self.workers = []
        self.first = None
        self.states = Stack()
        self.posting = 1
        self.is_closed = False
        self.error = None

    def __dealloc__(self) -> None:
        free_mutex(self.gate)

    def __enter__(self) -> None:
        self.pause(NO_TIMEOUT)

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.resume()

    @cython.ccall
    def pause(self, microseconds: Index) -> Flag:
        """Stop the workers until `resume`, unless that takes longer. Pauses may nest."""
        worker: Worker
        if self.pauses == 0:
            if not take_lock(self.gate, microseconds):
                return False
            for worker in self.workers:
                if not take_lock(worker.busy, microseconds):
                    unlock(self.gate)
                    return False
                unlock(worker.busy)
        self.pauses += 1
        return True

    @cython.ccall
    def resume(self) -> Void:
        self.pauses -= 1
        if self.pauses == 0:
            unlock(self.gate)

    def post(self, jobs: list[Job]) -> None:
        """While paused: replace all jobs by these, the most urgent first."""
        job: Job
        while self.first is not None:
            job = self.first
            self.first = job.next_in_queue
            job.next_in_queue = None
        self.states.size = 0
        self.posting += 1
        for job in reversed(dict.fromkeys(jobs)):
            job.next_in_queue = self.first
            self.first = job
            self.states.push(JOB_WAITING)
        if jobs:
            self.wake_workers()

    def add_worker(self) -> Worker:
        """While paused. The caller starts a thread that serves as this worker."""
        self.workers.append(Worker(not self.workers))
        return self.workers[-1]

    def drop_workers_from(self, number: Index) -> None:
        """While paused: forget those whose threads did not start, or did not survive a fork."""
        del self.workers[number:]

    def close(self) -> None:
        """End the workers' threads."""
        with self:
            self.is_closed = True
            self.post([])
            self.wake_workers()

    @cython.cfunc
    def wake_workers(self) -> Void:
        worker: Worker
        for worker in self.workers:
            if worker.is_asleep:
                worker.is_asleep = False
                unlock(worker.alarm)

    def serve(self, worker: Worker) -> None:
        """A worker's whole life. It takes the GIL only to report a failure."""
        while True:
            try:
                with cython.nogil:
                    self.run_jobs(worker)
                return
            except BaseException as error:
                self.note_failure(worker, error)

    @cython.cfunc
    def note_failure(self, worker: Worker, error: object) -> Void:
        job: Job = self.first  # type: ignore[assignment]
        for _ in range(worker.place):
            job = job.next_in_queue  # type: ignore[assignment]
        job.has_failed = worker.has_ended_job = True
        self.error = error
        unlock(worker.busy)

    @cython.cfunc
    @cython.nogil
    def run_jobs(self, worker: Worker) -> Void:
        lock_within(self.gate, NO_TIMEOUT)
        while not self.is_closed:
            if worker.posting == self.posting:
                self.states.items[worker.place] = JOB_ENDED if worker.has_ended_job else JOB_WAITING
                worker.posting = 0
            if not self.run_first_free(worker, self.first, 0):
                worker.is_asleep = True
                unlock(self.gate)
                lock_within(worker.alarm, NO_TIMEOUT)
            lock_within(self.gate, NO_TIMEOUT)
        unlock(self.gate)

    @cython.cfunc
    @cython.nogil
    def run_first_free(self, worker: Worker, job: Job | None, place: Index) -> Flag:
        """Unlock the gate and run one slice, if there is a job. A loop would need the GIL."""
        if job is None:
            return False
        is_free: Flag = self.states.items[place] == JOB_WAITING
        if not is_free or (job.uses_pieces and not worker.may_use_pieces):
            return self.run_first_free(worker, job.next_in_queue, place + 1)
        self.states.items[place] = JOB_RUNNING
        worker.place = place
        worker.posting = self.posting
        lock_within(worker.busy, NO_TIMEOUT)
        unlock(self.gate)
        worker.budget.left = WORKER_SLICE
        worker.has_ended_job = job.advance(worker.budget)
        job.has_news |= worker.has_ended_job
        unlock(worker.busy)
        return True


@cython.cfunc
def take_lock(mutex: Mutex, microseconds: Index) -> Flag:
    for _ in range(SPINS):
        if lock_within(mutex, 0):
            return True
    is_taken: Flag
    with cython.nogil:
        is_taken = lock_within(mutex, microseconds)
    return is_taken
