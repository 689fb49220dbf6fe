"""What prepares inputs: logbooks, surveys, rainfall and yield per recruit."""
