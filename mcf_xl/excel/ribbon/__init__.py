"""What the ribbon's buttons read and show."""
