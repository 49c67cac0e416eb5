"""What `gridtally up` runs: `startup` starts the log and the database, and `market` runs on them.

On Kafka the services are its `children`.
"""
