"""From a sheet and a submission to a result: points, and the level of feedback."""
