"""What `--picture` and `--vcd` save."""
