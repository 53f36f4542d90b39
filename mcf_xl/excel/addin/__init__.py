"""Building and installing MCF.xlam, and the Python end of the calls that its VBA makes."""
