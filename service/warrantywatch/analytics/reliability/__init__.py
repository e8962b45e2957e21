"""Field reliability: operating time, failures, and what can be concluded from them."""
