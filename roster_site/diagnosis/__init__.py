"""What went wrong with a part of the installation, and how to say so."""
