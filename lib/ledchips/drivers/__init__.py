"""The chips' registers, and nothing else. Each driver stands alone: copy just that file or folder to a board."""
