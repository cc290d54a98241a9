"""The rules of a project that do nothing on any of a world's maps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pathing.formats._files import fold, quote, safe
from pathing.formats._level import Level
from pathing.formats._markup_rules import BRACES, MarkupRule
from pathing.formats._project import Project
from pathing.formats._rules import Rule, parse_rule
from pathing.formats._spelling import likely_word, suggestion
from pathing.formats._tiled.properties import PRICE_PREFIX


def unmatched_rules(levels: Iterable[Level], *, has_seams: bool) -> Iterator[str]:
    by_file: dict[Path, list[Level]] = defaultdict(list)
    for level in levels:
        if level.project:
            by_file[level.project.file].append(level)
    for file, own in by_file.items():
        project = own[0].project
        assert project is not None
        problems = [*_Usage(own).problems(project), *_idle_prices(project, own)]
        if project.seamless and not has_seams:
            problems.append("seamless: no .world file puts two of the maps side by side")
        yield from (safe(f"{file}: {problem}") for problem in problems)


class _Usage:
    """What a project's rules have matched, and what else its maps have for a rule to name."""

    def __init__(self, levels: Sequence[Level]) -> None:
        self._used = {rule for level in levels for rule in level._used_rules}
        self._names: dict[str, list[str]] = defaultdict(list)
        for kind, name in sorted({each for level in levels for each in level._vocabulary}):
            self._names[kind].append(name)

    def problems(self, project: Project) -> Iterator[str]:
        for key, listed in project.listed_rules():
            if listed not in self._used:
                likely = self._likely_rule([parse_rule(listed)])
                yield f"{key}: nothing on any map matches {listed}{likely}"
        for rule in (*project.objects, *project.tiles):
            if rule.label() not in self._used:
                likely = self._likely_rule(rule.match)
                yield f"{rule.label()}: nothing on any map matches {_conditions(rule)}{likely}"
                continue
            for key, value in rule.values.items():
                if rule.label(key) not in self._used:
                    lacking = self._lacking(rule, BRACES.findall(value))
                    yield f"{rule.label(key)}: nothing that the rule matches has {lacking}"

    def _likely_rule(self, rules: Iterable[Rule]) -> str:
        """A name that is misspelt, or that the maps give to another kind of thing."""
        for kind, pattern in rules:
            name, equals, value = pattern.partition("=")
            kinds = [each for each, names in self._names.items() if fold(name) in map(fold, names)]
            if kinds and kind not in kinds:
                return f". Did you mean {Rule(kinds[0], name)}?"
            if not kinds and (likely := likely_word(name, self._names.get(kind, ()))):
                return f". Did you mean {Rule(kind, likely + equals + value)}?"
        return ""

    def _lacking(self, rule: MarkupRule, names: Sequence[str]) -> str:
        groups = rule.text.group_names if rule.text else ()
        known = ["name", *map(fold, groups), *self._names.get("property", ())]
        for name in names:
            if fold(name) not in known:
                return quote(name) + suggestion(name, known)
        return " together with ".join(map(quote, names))


def _conditions(rule: MarkupRule) -> str:
    match = ", ".join(map(str, rule.match))
    text = f"the text {quote(rule.text.source)}" if rule.text else ""
    return " with ".join(filter(None, [match, text]))


def _idle_prices(project: Project, levels: Sequence[Level]) -> Iterator[str]:
    if project.player and project.player.costs:
        terrains = sorted({fold(name) for level in levels for name in level.grid.terrains})
        for name in project.player.costs:
            if fold(name) not in terrains:
                problem = f"no map has the terrain {quote(name)}{suggestion(name, terrains)}"
                yield f"[player], {PRICE_PREFIX}{name}: {problem}"
