"""The rules of a project that do nothing on any of a world's maps."""

from collections.abc import Iterable, Iterator

from pathing.formats._files import quote, safe
from pathing.formats._level import Level
from pathing.formats._markup_rules import BRACES, MarkupRule
from pathing.formats._project import Project


def unmatched_rules(levels: Iterable[Level]) -> Iterator[str]:
    by_file: dict[object, tuple[Project, set[str]]] = {}
    for level in levels:
        if level.project:
            by_file.setdefault(level.project.file, (level.project, set()))[1].update(
                level._used_rules
            )
    for project, used in by_file.values():
        yield from (safe(f"{project.file}: {problem}") for problem in _problems(project, used))


def _problems(project: Project, used: set[str]) -> Iterator[str]:
    for key, listed in project.listed_rules():
        if listed not in used:
            yield f"{key}: nothing on any map matches {listed}"
    for rule in (*project.objects, *project.tiles):
        if rule.label() not in used:
            yield f"{rule.label()}: nothing on any map matches {_conditions(rule)}"
            continue
        for key, value in rule.values.items():
            if rule.label(key) not in used:
                names = " and ".join(map(quote, BRACES.findall(value)))
                yield f"{rule.label(key)}: nothing that the rule matches has {names}"


def _conditions(rule: MarkupRule) -> str:
    match = ", ".join(map(str, rule.match))
    text = f"the text {quote(rule.text.source)}" if rule.text else ""
    return " with ".join(filter(None, [match, text]))
