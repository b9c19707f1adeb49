"""What every other package builds on: arrays, boxes, areas, errors, checks, threads and the kernel decorator."""
