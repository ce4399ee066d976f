"""The lessons' larger labs, films and charts, and what their pictures share."""
