"""The log on Apache Kafka, and a broker to run on this machine."""
