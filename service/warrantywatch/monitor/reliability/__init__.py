"""Answers about field reliability."""
