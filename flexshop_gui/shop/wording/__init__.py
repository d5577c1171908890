"""Small pieces of the planner's language, for messages."""
