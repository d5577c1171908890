"""What a plan means for the planner."""
