"""Run the benchmarks, and print each figure beside its target as Markdown.

Exits with 1 if a benchmark broke or an answer was wrong. A missed target is only reported.
"""

import argparse
import importlib
import sys
from pathlib import Path

from tests.benchmarks import chart, report
from tests.benchmarks.harness import BENCHMARKS, ROOT, Skip
from tests.benchmarks.runner import run_apart


def parse_arguments():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="what to run (default: all)")
    parser.add_argument("--quick", action="store_true", help="fewer queries, for tuning")
    parser.add_argument("--list", action="store_true", help="name the benchmarks and stop")
    parser.add_argument("--json", type=Path, metavar="FILE", help="save the results")
    parser.add_argument("--load", type=Path, metavar="FILE", help="show saved results instead")
    parser.add_argument(
        "--chart",
        type=Path,
        nargs="?",
        const=ROOT / "docs" / "images" / "performance.png",
        metavar="FILE",
        help="draw the comparison with peers (default: docs/images/performance.png)",
    )
    return parser, parser.parse_args()


def discover():
    """Import every `bench_*` module, and return whether all of them could be."""
    whole = True
    for file in sorted(Path(__file__).parent.glob("bench_*.py")):
        try:
            importlib.import_module(f"tests.benchmarks.{file.stem}")
        except Exception as error:
            print(f"{file.name} cannot be imported: {error!r}", file=sys.stderr)
            whole = False
    return whole


def main():
    parser, options = parse_arguments()
    whole = discover()
    if options.list:
        for name, function in BENCHMARKS.items():
            summary = (function.__doc__ or "").partition("\n")[0]
            print(f"{name:18} {summary}")
        return 0
    if unknown := [name for name in options.names if name not in BENCHMARKS]:
        parser.error(f"no benchmark named {unknown[0]}; choose from {', '.join(BENCHMARKS)}")

    names = options.names or list(BENCHMARKS)
    if options.load:
        machine, quick, saved = report.load_json(options.load)
        coming = (result for result in saved if result.name in names)
    else:
        machine, quick = report.describe_machine(), options.quick
        coming = (run_apart(BENCHMARKS[name], name, quick) for name in names)

    print(f"# Benchmark{' (quick)' if quick else ''}\n\n{machine}\n", flush=True)
    results = []
    for result in coming:
        results.append(result)
        print(report.markdown(result), flush=True)
        if options.json:
            report.save_json(options.json, machine, quick, results)
    targets = [figure for r in results for figure in r.figures if figure.met is not None]
    if len(results) > 1 and targets:
        print(f"## Targets: {sum(figure.met for figure in targets)} of {len(targets)} met\n")
        print(report.figure_table(targets))
    if options.chart:
        try:
            chart.draw(results, machine, options.chart)
        except Skip as reason:
            parser.exit(1, f"No chart: {reason}.\n")
    failed = any(result.failed for result in results)
    return int(failed or not (whole or options.names))


if __name__ == "__main__":
    sys.exit(main())
