"""Finding spots and crazing, with a network that also knows the details that must stay."""
