"""What followers with the same goal share: their gathering, their quarry or their field."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import ExitStack
from weakref import WeakValueDictionary

from pathing import Cell, Field, Pathfinder, Walker
from pathing.arcade._following.orders import Chase, FollowField
from pathing.arcade._movement.body import Body
from pathing.arcade._movement.chase import Hunt
from pathing.arcade._movement.flow import Flow
from pathing.arcade._movement.ground import Ground
from pathing.arcade._projection import Projection
from pathing.kernels.agents.steering import Gathering


class Targets:
    """`is_unbounded` says that the ground round the grid is open."""

    def __init__(self, finder: Pathfinder, projection: Projection) -> None:
        self.is_unbounded = False
        self._finder = finder
        self._projection = projection
        self._grounds: dict[Walker | None, Ground] = {}
        self._gatherings: WeakValueDictionary[Hashable, Gathering] = WeakValueDictionary()
        self._hunts: dict[Hashable, Hunt] = {}
        self._flows: WeakValueDictionary[tuple[Field, Ground], Flow] = WeakValueDictionary()

    def ground(self, walker: Walker | None) -> Ground:
        if walker is not None and not isinstance(walker, Walker):
            raise TypeError(f"walker must be a Walker, such as Walker(size=2), not {walker!r}")
        if walker not in self._grounds:
            self._grounds[walker] = Ground(self._finder, self._projection, walker)
        return self._grounds[walker]

    def gathering(self, ground: Ground, goal: Cell) -> Gathering:
        return self._gatherings.setdefault((ground, goal), Gathering())

    def hunt(self, ground: Ground, order: Chase) -> Hunt:
        hunt = self._hunts.get((ground, order))
        if hunt is None:
            sight = None
            if order.sight is not False:
                # A line of sight is thin, however large the one who looks.
                walker = ground.walker if order.sight is True else order.sight
                looker = self.ground(Walker(1, walker.costs) if walker else None)
                sight = looker.terrain(Body(), unbounded=self.is_unbounded)
            hunt = self._hunts[ground, order] = Hunt(order.sprite, ground, order.within, sight)
        return hunt

    def flow(self, ground: Ground, order: FollowField) -> Flow:
        field = order.field
        if field is None:  # it was loaded from a save
            for (known, its_ground), flow in self._flows.items():
                if its_ground is ground and known.goals == order.goals:
                    return flow
            field = self._finder.field(order.goals, ground.walker)
        if (found := self._flows.get((field, ground))) is None:
            found = self._flows[field, ground] = Flow(field, ground)
        return found

    def look_at_quarries(self) -> None:
        for key, hunt in list(self._hunts.items()):
            if hunt.guides:
                hunt.look()
            else:
                del self._hunts[key]

    def look_at_fields(self, frame: ExitStack) -> None:
        for flow in self._flows.values():
            flow.look(frame)
