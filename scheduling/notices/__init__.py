"""Telling people: notices, their words, and the mail that carries them."""
