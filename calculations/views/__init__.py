"""Each page is a plain function view that carries its own rule of access."""
