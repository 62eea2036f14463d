"""Starts Escala with the computer: by systemd on Linux, and by Task Scheduler on Windows."""
