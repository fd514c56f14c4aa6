"""Rules that repair up to a base-stock level. They are solved in one dimension, and so quickly."""
