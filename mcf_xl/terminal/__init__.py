"""What the command line is made of: its flags, its output files and what it prints."""
