"""What a caller hands in, checked: arguments, series and their containers, and files."""
