"""What a user can answer to a question. A member's value is its button's text."""

from enum import Enum


class Answer(Enum):
    SAVE = "Save"
    SAVE_ALL = "Save All…"
    SAVE_PROJECT = "Save Project"
    SAVE_ANYWAY = "Save Anyway"
    NOT_NOW = "Not Now"
    DISCARD = "Discard"
    PUT_BACK = "Put Back"
    REPLACE = "Replace"
    OTHER_NAME = "Choose Another Name"
    OTHER_FORMAT = "Choose Another Format"
    OPEN_PART = "Open What Is There"
