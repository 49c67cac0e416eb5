"""The log as tables in PostgreSQL, for the gateway's queries and for anyone who likes SQL."""
