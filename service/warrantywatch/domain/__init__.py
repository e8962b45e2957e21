"""Types and rules: events, products, periods and money. No I/O."""
