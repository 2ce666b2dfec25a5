"""The contract that every plugin meets, and the pytest plugin that applies it."""
