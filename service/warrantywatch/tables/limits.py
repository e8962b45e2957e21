"""How much a table may hold. docs/imports.md lists these for users."""

MAX_UNPACKED_BYTES = 2 * 1024**3
MAX_JSON_DOCUMENT_BYTES = 64 * 1024**2  # One document is parsed whole; JSON Lines stream.
MAX_LINE_LENGTH = 1024**2
MAX_ROWS = 20_000_000
MAX_COLUMNS = 16_384  # As many as a worksheet has; a daily Nevada chart needs thousands.
MAX_NESTING = 16
MAX_ROWS_ABOVE_HEADER = 100
WORKBOOK_MEMORY_BYTES = 3 * 1024**3
WORKBOOK_SECONDS = 600
