"""A roster's posts: their demand, hours and order, and who may serve them."""
