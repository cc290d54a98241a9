"""One path at a time, against other Python pathfinders.

Every contender gets its map ready-made and the same evenly spaced scenario rows. Ours is timed
through `.cells` with its cache off, in three forms: `find` after `prepare`, `find` on a finder
that was never prepared, and plain A* (`search`). A peer is timed up to its own kind of path.
Where it has several exact algorithms, a trial on some of the queries picks its fastest for each
map: half of them for a named rival, and an eighth for the rest.

A first pass walks every path, and checks its cost against the published length or SciPy's
Dijkstra. A peer that fails is left out, with the reason; one that is far behind keeps its time
from that pass. The others and ours then take turns at answering all the queries, and the median of
three such rounds counts, in CPU time. A speed-up is the ratio of total times on a map; the figures
are geometric means over the maps. `--quick` has one round, and only the usual rival's A*.
"""

from statistics import geometric_mean

from tests.benchmarks import answers, maps, ours, peers
from tests.benchmarks.harness import Figure, Skip, Table, benchmark, side_by_side, timed

FORMS = ("prepared", "unprepared", "plain A*")
FAR_BEHIND = 1.25  # times the fastest peer's first pass


class Race:
    """Times our three forms and some peers on map after map."""

    def __init__(self, peer_names, rival=None, quick=False):
        """Speed-ups are against `rival`, or else the fastest peer on each map."""
        self.peer_names, self.rival, self.quick = peer_names, rival, quick
        self.times, self.speed_ups, self.left_out = [], [], {}

    def run(self, problem):
        judge = _Judge(problem)
        solvers, seconds = self._qualify(problem, judge)
        fastest = min(seconds.values())
        close = [peer for peer in solvers if seconds[peer] < FAR_BEHIND * fastest]
        finalists = [self.rival] if self.rival else close
        calls = _our_forms(problem, judge)
        calls |= {peer: _all_pairs(solvers[peer], problem.pairs) for peer in finalists}
        seconds = dict.fromkeys(FORMS) | seconds | side_by_side(calls, 1 if self.quick else 3)
        rival = min(finalists, key=seconds.get)
        per_path = {name: 1e3 * took / len(problem.pairs) for name, took in seconds.items()}
        self.times.append({"map": problem.name} | per_path)
        self.speed_ups.append(
            {"map": problem.name, "against": f"{rival} ({solvers[rival].setting})"}
            | {form: seconds[rival] / seconds[form] for form in FORMS}
        )

    def _qualify(self, problem, judge):
        """Return each exact peer's fastest solver, and the time of its first pass."""
        solvers, seconds = {}, {}
        for peer in self.peer_names:
            trial = problem.pairs[1::2] if peer == self.rival else problem.pairs[4::8]
            try:
                choices = peers.PEERS[peer](problem)[: 1 if self.quick else None]
                solvers[peer], seconds[peer] = _fastest_exact(choices, trial, judge)
            except Skip as reason:
                self.left_out[f"{peer}: {reason}"] = None
        if not solvers or (self.rival and self.rival not in solvers):
            raise Skip("; ".join(self.left_out))
        return solvers, seconds

    def tables(self, title):
        note = " ".join(f"Left out, {reason}." for reason in self.left_out)
        yield Table(f"{title}: ms a path", self.times, note)
        yield Table(f"{title}: times faster", self.speed_ups)

    def mean(self, form):
        return geometric_mean(row[form] for row in self.speed_ups)

    def figures(self, what, prepared=None, plain=None):
        """One figure for each of our forms, given their targets."""
        for form, target in zip(FORMS, (prepared, None, plain), strict=True):
            yield Figure(f"{what}: {form}", self.mean(form), at_least=target)


class _Judge:
    """Knows the cheapest cost of each of a problem's pairs."""

    def __init__(self, problem):
        self.problem = problem
        self.slack = answers.PUBLISHED_ROUNDING if problem.lengths else 0.0
        lengths = problem.lengths
        if lengths is None:
            costs_to = answers.scipy_dijkstra(problem.costs, problem.diagonal)
            lengths = [costs_to(goal)[y, x] for (x, y), goal in problem.pairs]
        self.best = dict(zip(problem.pairs, lengths, strict=True))

    def accepts(self, pair, cells):
        cost = answers.walked_cost(self.problem.costs, cells, pair, self.problem.diagonal)
        return answers.agree(cost, self.best[pair], self.slack)


def _our_forms(problem, judge):
    bare = ours.unprepared(problem.costs, problem.moves)
    finds = (ours.prepared(problem.costs, problem.moves).find, bare.find, bare.search)
    calls = {}
    for form, find in zip(FORMS, finds, strict=True):
        for pair in problem.pairs:
            path = find(*pair)
            assert path.source == "search", f"{form} reused an answer"
            assert judge.accepts(pair, path.cells), f"{form} is wrong on {problem.name}, {pair}"
        calls[form] = ours.through_cells(find, problem.pairs)
    return calls


def _all_pairs(solver, pairs):
    def answer_all():
        for start, goal in pairs:
            solver.find(start, goal)

    return answer_all


def _fastest_exact(solvers, trial, judge):
    if len(solvers) > 1:
        solvers = sorted(solvers, key=lambda solver: timed(_all_pairs(solver, trial))[0])
    pairs = judge.problem.pairs
    for solver in solvers:
        took, paths = timed(lambda solver=solver: [solver.find(*pair) for pair in pairs])
        if all(map(judge.accepts, pairs, map(solver.cells_of, paths))):
            return solver, took
    raise Skip(f"not exact on {judge.problem.name}")


def _race_the_set(race, queries, **form):
    for name in maps.BENCHMARK_SET:
        race.run(maps.problem(name, queries, **form))


@benchmark
def uniform(quick):
    """Uniform costs, eight-way, against the fastest exact peer on each map."""
    race = Race(["nano-astar"] if quick else peers.COMPILED, quick=quick)
    _race_the_set(race, 16 if quick else 40)
    yield from race.tables("Uniform costs, eight-way")
    yield from race.figures("uniform, against the fastest exact peer", prepared=60, plain=1.3)
    least = min(race.speed_ups, key=lambda row: row["prepared"])
    what = f"uniform, prepared, on the map of least gain ({least['map']})"
    yield Figure(what, least["prepared"], at_least=3)


@benchmark
def uniform_four(quick):
    """Uniform costs, four-way, where jump search does not apply."""
    race = Race(["nano-astar"] if quick else peers.COMPILED, quick=quick)
    _race_the_set(race, 6 if quick else 16, moves="square4")
    yield from race.tables("Uniform costs, four-way")
    yield from race.figures("uniform, four-way, against the fastest exact peer")


@benchmark
def weighted_four(quick):
    """Weighted, four-way, against pyastar2d."""
    race = Race(["pyastar2d"] if quick else peers.COMPILED, "pyastar2d", quick)
    _race_the_set(race, 8 if quick else 20, weighted=True, moves="square4")
    yield from race.tables("Weighted, four-way")
    yield from race.figures("weighted, four-way, against pyastar2d", prepared=5)


@benchmark
def weighted_eight(quick):
    """Weighted, eight-way, against w9-pathfinding."""
    race = Race(["w9-pathfinding"] if quick else peers.COMPILED, "w9-pathfinding", quick)
    _race_the_set(race, 6 if quick else 16, weighted=True)
    yield from race.tables("Weighted, eight-way")
    yield from race.figures("weighted, eight-way, against w9-pathfinding", prepared=8)


@benchmark
def python_peers(quick):
    """A few queries against the pure-Python peers: pathfinding, and Arcade's own A*."""
    names = ["den520d"] if quick else ["den520d", "brc202d", maps.BERLIN]
    race = Race(["pathfinding"], quick=True)
    for name in names:
        race.run(maps.problem(name, 4))
    yield from race.tables("Uniform costs, against pathfinding")
    yield from race.figures("uniform, against pathfinding")

    race = Race(["Arcade"])
    for name in names:
        race.run(_within_arcades_reach(name))
    yield from race.tables("Short four-way paths that Arcade's 500 expansions can reach")
    yield from race.figures("short four-way paths, against Arcade's A*")


def _within_arcades_reach(name):
    costs = maps.read_map(name)
    pairs = maps.nearby_pairs(maps.mainland(costs), 12, (8, 16))
    (solver,) = peers.arcade(maps.Problem(name, costs, "square4", pairs))
    return maps.Problem(name, costs, "square4", [pair for pair in pairs if solver.find(*pair)])
