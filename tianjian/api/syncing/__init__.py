"""The routes that phones sync through."""
