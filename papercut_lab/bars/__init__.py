"""What the families that cut pieces from bars have in common."""
