"""Controls, messages and commands that every part of the window uses."""
