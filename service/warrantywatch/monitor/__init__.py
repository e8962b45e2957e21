"""From stored facts to results and findings, now or as of a past day."""
