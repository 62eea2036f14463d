"""The installation: settings, the menu, commands, the web server, backups and the demo."""
