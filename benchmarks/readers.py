"""Times read_graph beside networkx on a million nodes: python benchmarks/readers.py"""

import io
import time

import networkx as nx

import ejcore

NODES = 10**6
ROW = 1000


def main() -> None:
    links = [(p, p + 1) for p in range(1, NODES)]
    links += [(p, p + ROW) for p in range(1, NODES - ROW, 3)]
    print(f"{NODES:,} nodes and {len(links):,} links, in seconds of CPU time")
    print(f"{'file':<16}{'ejcore':>8}{'networkx':>10}{'ratio':>7}")
    for label, header, row, delimiter, kind in [
        ("PACE", f"p ds {NODES} {len(links)}\n", "{} {}\n", " ", int),
        ("CSV of numbers", "source,target\n", "{},{}\n", ",", int),
        ("TSV of names", "", "n{}\tn{}\n", "\t", str),
    ]:
        rows = "".join(row.format(*link) for link in links)
        start = time.process_time()
        order = ejcore.read_graph(io.StringIO(header + rows)).order
        middle = time.process_time()
        expected = len(nx.parse_edgelist(rows.splitlines(), delimiter=delimiter, nodetype=kind))
        ours, theirs = middle - start, time.process_time() - middle
        if order != expected:
            raise SystemExit(f"the readers disagree on the {label}")
        print(f"{label:<16}{ours:>8.1f}{theirs:>10.1f}{theirs / ours:>7.1f}", flush=True)


if __name__ == "__main__":
    main()
