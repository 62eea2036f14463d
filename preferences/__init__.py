"""Soldiers' wishes, and the window in which they are collected."""
