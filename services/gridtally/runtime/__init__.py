"""What runs services: the log, the order in which it is read, workers, snapshots and replay."""
