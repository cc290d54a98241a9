"""Journeys across a world: `areas` to walk in, a `table` of the ways across each, and the `graph`.

The cost across an area is at first only a lower bound, and is again after an edit. The graph's
cheapest way by those bounds is measured, and the search repeated until a way holds no bound. That
is LazySP (Dellin and Srinivasa, 2016): maps that are far from the way are never searched.
"""
