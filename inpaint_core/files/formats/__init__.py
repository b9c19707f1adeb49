"""One module a file format. A reader returns pixels as the file stores them; a writer gets only what it can hold."""
