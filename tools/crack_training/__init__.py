"""What tools/train_cracks.py is made of: drawn damage, sound things that look like it, and the network."""
