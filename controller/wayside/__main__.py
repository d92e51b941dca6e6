"""Runs the command line, as `python -m wayside`."""

from wayside.cli.app import main

main()
