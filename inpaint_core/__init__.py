"""Lacuna's engine: arrays in, arrays out."""
