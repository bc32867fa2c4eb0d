"""The table of commands, in the order of `--help`.

Command NAME is the module NAME here, which has an `EXAMPLE` (whole command lines, one a line),
`add_arguments(parser)` and `run(args) -> exit code`. It imports heavy things inside `run`.
"""

COMMANDS = {
    "place": "find the fewest or the cheapest resources that serve a network or a graph",
    "repair": "find the fewest replacements for failed resources, dead nodes and dead links",
    "watch": "keep a placement repaired: an event a line in, a line of JSON out",
    "service": "list who serves whom, and by which route, with the least peak load",
    "risks": "list what each lone dead node or link would cost, the worst first",
    "cover": "find the cheapest sets that cover everything, from an OR-Library or PACE file",
    "verify": "recheck a saved plan, placement, cover or rule, independently of the solver",
    "repairs": "list every best repair, one a line, or count them",
    "covers": "count the ways for k replacements to cover one failed cell, by overlap",
    "network": "describe a network and its perfect placements",
    "rule": "repair some failed cells in closed form, with a proof for every radius",
    "claims": "recompute every statement of the paper, and give each a verdict",
    "audit": "repeat one of the paper's audits, or take a census of fault shapes, as CSV",
    "figures": "draw the paper's figures, the two lattices and the axes",
}
