"""The pages on which the planner enters the shop and its jobs."""
