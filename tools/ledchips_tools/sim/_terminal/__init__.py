"""The lights on a terminal, and the keyboard's buttons and knobs."""
