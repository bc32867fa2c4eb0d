"""The table of commands, in the order of `--help`.

Command NAME is the module NAME here, which has `SUMMARY` and `EXAMPLE` (whole command lines, one a
line), `add_arguments(parser)` and `run(args) -> exit code`. It imports heavy things inside `run`.
"""

COMMANDS: list[str] = [
    # The main job.
    "place",
    "repair",
    "watch",
    "service",
    "risks",
    "cover",
    "verify",
    "repairs",
    "covers",
    "network",
    "rule",
    # The paper.
    "claims",
    "audit",
    # Pictures.
    "figures",
]
