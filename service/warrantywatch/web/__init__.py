"""The built-in pages. They show what the API answers, and act through its routes."""
