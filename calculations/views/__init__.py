"""The pages: plain function views, each with its rule of access."""
