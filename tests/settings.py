from mpe_site.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
RENDER_WORKERS = 1
WHITENOISE_AUTOREFRESH = True  # or each test client would scan every static file
