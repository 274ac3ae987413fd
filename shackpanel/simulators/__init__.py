"""A stateful model of each device, and one server for all of them."""
