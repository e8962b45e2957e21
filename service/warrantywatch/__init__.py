"""A warranty monitor: predicted against actual claims and cost, with early warning."""

__version__ = "0.1.0"
