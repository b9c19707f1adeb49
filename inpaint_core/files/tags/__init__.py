"""One module a kind of metadata. Each works on bytes, whichever file format holds them."""
