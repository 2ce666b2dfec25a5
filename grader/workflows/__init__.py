"""Whole tasks, shared by the API and the commands. Only here are files read and written."""
