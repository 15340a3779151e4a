"""The site: settings, root URLs, sign-in and the server."""
