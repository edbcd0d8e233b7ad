"""What the stand-ins are built on. Like them, these are imported by their bare names.

The way to the host: `_agent`, `_link`, `_pipe`, `_protocol` and `_errors`.
What makes an interpreter a board: `_program`, `_time`, `_files` and `_circuitpython`.
The same, for CPython only: `_cpython`, `_tasks` and `_aliases`.
What several stand-ins share: `_rules`, `_claims` and `_spi`.
"""
