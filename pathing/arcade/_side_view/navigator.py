"""The one object that joins the jump model to a side-view Arcade game."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable

from arcade import Sprite, TileMap

from pathing._platforms import PlatformGraph
from pathing._platforms.physique import FRAMES_A_SECOND
from pathing.arcade._checks import not_negative
from pathing.arcade._following.roster import Roster
from pathing.arcade._side_view.debug import DebugView
from pathing.arcade._side_view.follower import PlatformFollower
from pathing.arcade._side_view.graphs import Graphs
from pathing.arcade._side_view.sprites import Rules, SpriteLists, watch_layers, watch_lists

Callback = Callable[[PlatformFollower], object]


class PlatformNavigator:
    """Finds ways for sprites that run, jump and climb as under `PhysicsEnginePlatformer`.

    `walls` and `ladders` are as that engine takes them, and `gravity` is its `gravity_constant`.
    Followers keep out of `hazards`. All three are watched, apart from sprites with a velocity.
    Call `update` once a frame. `path_ms` is how long the last one spent on routes.
    """

    def __init__(
        self,
        walls: SpriteLists,
        ladders: SpriteLists = None,
        gravity: float = 1.0,
        *,
        hazards: SpriteLists = None,
    ) -> None:
        self.path_ms = 0.0
        self._graphs = Graphs(gravity)
        self._roster: Roster[PlatformFollower] = Roster()
        self._debug_view = DebugView()
        self._graphs.watch(
            watch_lists(walls, "walls")
            + watch_lists(ladders, "ladders")
            + watch_lists(hazards, "hazards")
        )

    @classmethod
    def from_tilemap(
        cls,
        tile_map: TileMap,
        walls: Rules = None,
        ladders: Rules = None,
        gravity: float = 1.0,
        *,
        hazards: Rules = None,
    ) -> PlatformNavigator:
        """For the sprites of a Tiled map that some wall rules take, such as "layer:Platforms"."""
        navigator = cls(None, gravity=gravity)
        navigator._graphs.watch(watch_layers(tile_map, walls, ladders, hazards))
        return navigator

    @property
    def gravity(self) -> float:
        """In pixels a frame, each frame."""
        return self._graphs.gravity

    @property
    def followers(self) -> tuple[PlatformFollower, ...]:
        """The live followers, oldest first."""
        return self._roster.followers

    def follower(
        self,
        sprite: Sprite,
        speed: float = 300,
        jump_speed: float = 20,
        physics: bool = False,
        *,
        priority: int = 0,
        on_arrive: Callback | None = None,
        on_stuck: Callback | None = None,
        on_reroute: Callback | None = None,
    ) -> PlatformFollower:
        """Take charge of a sprite. `speed` is in pixels a second, `jump_speed` in pixels a frame.

        With `physics` it only sets `change_x` and `change_y`, as a player would, and leaves the
        moving to a `PhysicsEnginePlatformer`, to be updated once after each update of this.
        The first follower with each hit box, speed and jump speed finds the links for its kind.
        """
        options = {
            "speed": speed,
            "jump_speed": jump_speed,
            "priority": priority,
            "on_arrive": on_arrive,
            "on_stuck": on_stuck,
            "on_reroute": on_reroute,
        }
        follower = PlatformFollower(self._graphs, self._roster, sprite, bool(physics), options)
        self._roster.add(follower)
        return follower

    def update(
        self, delta_time: float = 1 / 60, budget_ms: float = 2.0, steps: int | None = None
    ) -> int:
        """Notice changed walls, work on routes, move the followers and call their callbacks.

        Routes get `budget_ms`, or else `steps` of work for each kind of follower, which gives the
        same result on every run. Returns how many routes are still pending.
        """
        frames = not_negative(delta_time, "delta_time") * FRAMES_A_SECOND
        budget_ms = not_negative(budget_ms, "budget_ms")
        self._graphs.frames = frames
        self._graphs.read_sprites()
        graphs = self._graphs_of(self.followers)
        for graph in graphs:
            graph.catch_up()
        self._graphs.track_quarries()
        movers = [follower._mover for follower in self.followers if follower._look()]
        pending = self._work_on_routes(graphs, budget_ms, steps)
        for mover in movers:
            mover.move(frames)
        self._roster.call_back()
        return pending

    def draw(
        self,
        *,
        ledges: bool = True,
        arcs: bool = True,
        routes: bool | Iterable[PlatformFollower] = True,
    ) -> None:
        """Draw where followers can stand, their jumps and their routes, under the current camera.

        `routes` may be some followers, to show only what is theirs.
        """
        followers = self.followers if isinstance(routes, bool) else tuple(routes)
        self._debug_view.draw_graphs(self._graphs_of(followers), ledges, arcs)
        for follower in followers if routes else ():
            self._debug_view.draw_route(follower.points, follower._mover.graph)

    def _work_on_routes(
        self, graphs: list[PlatformGraph], budget_ms: float, steps: int | None
    ) -> int:
        """Each kind of follower has an equal share of the time that is left."""
        began, pending, spent = time.perf_counter(), 0, 0.0
        for turn, graph in enumerate(graphs):
            share = max(budget_ms - spent, 0) / (len(graphs) - turn)
            pending += graph.finder.update(share, steps)
            spent = (time.perf_counter() - began) * 1000
        self.path_ms = spent
        return pending

    @staticmethod
    def _graphs_of(followers: Iterable[PlatformFollower]) -> list[PlatformGraph]:
        return list({follower._mover.pilot.graph: None for follower in followers})
