"""Simulated fleets for the demo, tests and benchmarks. They share no maths with the predictions."""
