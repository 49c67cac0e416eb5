"""The published contract, made from the models: message schemas, AsyncAPI, and a guard on changes."""
