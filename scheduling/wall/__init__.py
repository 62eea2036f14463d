"""The wall screen: today and tomorrow in large type, behind a secret address."""
