"""The early warning: one pass over a product's life, each step using only what was reported by then."""
