"""Photos and masks on disk: formats, pages, colour and metadata; listing folders; writing without loss."""
