"""The Compare page, and the reports made from it."""
