"""The work on a folder's photos, as it lies on the disk. docs/projects.md describes the files."""
