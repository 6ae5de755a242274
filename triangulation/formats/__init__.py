"""Reading and writing triangulations: text, files, censuses and other programs' objects."""
