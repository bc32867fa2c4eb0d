"""Studies that solve many instances and write a row for each.

Each audit is a module with `COLUMNS`, `DEFAULTS`, `LIMITS` and three functions of its settings:
`batches` cuts the work up, `rows` solves one batch, and `summary` describes the finished table.
"""
