"""The database backend for PostgreSQL. Django looks for it in the module `base`."""
