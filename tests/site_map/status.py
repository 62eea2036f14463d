from tests.site_map.routes import ADMIN, STAFF, Route, action

ROUTES = [
    Route("/status/", ADMIN),
    Route("/status/address/", ADMIN),
    Route("/status/warnings/", STAFF),
    Route("/status/mail/", ADMIN),
    action("/status/mail/test/", ADMIN),
    action("/status/mail/off/", ADMIN),
    Route("/status/backup/", ADMIN),
    Route("/status/backups/", ADMIN),
    action("/status/backups/now/", ADMIN),
]
