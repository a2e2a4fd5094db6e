"""`python -m papercut_lab` is the `papercut` command."""

from .cli import main

main()
