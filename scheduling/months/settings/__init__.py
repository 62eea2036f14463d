"""What one month has of its own: limits on wishes, rules, demand, loads, pins and links."""
