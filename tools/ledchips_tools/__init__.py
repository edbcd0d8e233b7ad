"""What runs on the host: the simulator, deployment, the benchmark and the `ledchips` command."""


class ToolError(Exception):
    """A problem that the user can mend. Its text is one sentence, printed without a traceback."""
