"""Getting in: logins, access slips, the authenticator app and the first admin."""
