"""Comparing methods: scores against a truth, damage on purpose, and the sheet, table and animation."""
