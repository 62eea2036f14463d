"""Whether each part of the installation works, for the admin, for Home and for a monitor."""
