"""One path at a time, against other Python pathfinders.

Every contender gets its map ready-made and the same evenly spaced scenario rows. Ours is timed
through `.cells` with its cache off, in three forms: `find` after `prepare`, `find` on a finder
that was never prepared, and plain A* (`search`). A peer is timed up to its own kind of path.
Where it has several exact algorithms, a trial on a quarter of the queries picks its fastest for
each map.

An untimed pass first walks every path, and checks its cost against the published length or
SciPy's Dijkstra. A peer that fails is left out, with the reason. Then all take turns at answering
all the queries, and the median of three such rounds counts, in CPU time. A speed-up is the ratio
of total times on a map; the figures are geometric means over the maps. `--quick` leaves out
all peers but the usual rival.
"""

from statistics import geometric_mean

from tests.benchmarks import answers, maps, ours, peers
from tests.benchmarks.harness import Figure, Skip, Table, benchmark, side_by_side, timed

FORMS = ("prepared", "unprepared", "plain A*")


class Race:
    """Times our three forms and some peers on map after map."""

    def __init__(self, peer_names, rival=None, rounds=3):
        """Speed-ups are against `rival`, or else the fastest peer on each map."""
        self.peer_names, self.rival, self.rounds = peer_names, rival, rounds
        self.times, self.speed_ups, self.left_out = [], [], {}

    def run(self, problem):
        judge = _Judge(problem)
        solvers = self._fastest_exact_solvers(problem, judge)
        calls = _our_forms(problem, judge)
        calls |= {peer: _all_pairs(solver, problem.pairs) for peer, solver in solvers.items()}
        seconds = side_by_side(calls, self.rounds)
        rival = self.rival or min(solvers, key=seconds.get)
        per_path = {name: 1e3 * took / len(problem.pairs) for name, took in seconds.items()}
        self.times.append({"map": problem.name} | per_path)
        self.speed_ups.append(
            {"map": problem.name, "against": f"{rival} ({solvers[rival].setting})"}
            | {form: seconds[rival] / seconds[form] for form in FORMS}
        )

    def _fastest_exact_solvers(self, problem, judge):
        chosen = {}
        for peer in self.peer_names:
            try:
                chosen[peer] = _fastest_exact(peers.PEERS[peer](problem), problem, judge)
            except Skip as reason:
                self.left_out[f"{peer}: {reason}"] = None
        if not chosen or (self.rival and self.rival not in chosen):
            raise Skip("; ".join(self.left_out))
        return chosen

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


def _fastest_exact(solvers, problem, judge):
    if len(solvers) > 1:
        trial = problem.pairs[2::4]
        solvers = sorted(solvers, key=lambda solver: timed(_all_pairs(solver, trial))[0])
    for solver in solvers:
        paths = ((pair, solver.cells_of(solver.find(*pair))) for pair in problem.pairs)
        if all(judge.accepts(pair, cells) for pair, cells in paths):
            return solver
    raise Skip(f"not exact on {problem.name}")


def _race_the_set(queries, peer_names, rival=None, **form):
    race = Race(peer_names, rival)
    for name in maps.BENCHMARK_SET:
        race.run(maps.problem(name, queries, **form))
    return race


@benchmark
def uniform(quick):
    """Uniform costs, eight-way, against the fastest exact peer on each map."""
    race = _race_the_set(*((12, ["nano-astar"]) if quick else (28, peers.COMPILED)))
    yield from race.tables("Uniform costs, eight-way")
    yield from race.figures("uniform, against the fastest exact peer", prepared=60, plain=1.3)
    least = min(race.speed_ups, key=lambda row: row["prepared"])
    what = f"uniform, prepared, on the map of least gain ({least['map']})"
    yield Figure(what, least["prepared"], at_least=3)


@benchmark
def uniform_four(quick):
    """Uniform costs, four-way, where jump search does not apply."""
    queries, peer_names = (6, ["nano-astar"]) if quick else (12, peers.COMPILED)
    race = _race_the_set(queries, peer_names, moves="square4")
    yield from race.tables("Uniform costs, four-way")
    yield from race.figures("uniform, four-way, against the fastest exact peer")


@benchmark
def weighted_four(quick):
    """Weighted, four-way, against pyastar2d."""
    queries, peer_names = (8, ["pyastar2d"]) if quick else (20, peers.COMPILED)
    race = _race_the_set(queries, peer_names, "pyastar2d", weighted=True, moves="square4")
    yield from race.tables("Weighted, four-way")
    yield from race.figures("weighted, four-way, against pyastar2d", prepared=5)


@benchmark
def weighted_eight(quick):
    """Weighted, eight-way, against w9-pathfinding."""
    queries, peer_names = (6, ["w9-pathfinding"]) if quick else (16, peers.COMPILED)
    race = _race_the_set(queries, peer_names, "w9-pathfinding", weighted=True)
    yield from race.tables("Weighted, eight-way")
    yield from race.figures("weighted, eight-way, against w9-pathfinding", prepared=8)


@benchmark
def python_peers(quick):
    """A few queries against the pure-Python peers: pathfinding, and Arcade's own A*."""
    names = ["den520d"] if quick else ["den520d", "brc202d", maps.BERLIN]
    race = Race(["pathfinding"], rounds=1)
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
