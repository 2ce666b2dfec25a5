"""Loads plugins, and hands down what they define as plain lookup tables."""
