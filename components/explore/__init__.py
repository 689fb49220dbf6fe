"""The Explore page's charts and tables."""
