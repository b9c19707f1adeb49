"""Finding things in a photo: dust, cracks, objects and prints."""
