"""What has gone out: a plan's record, the changes between two records, and their saved form."""
