"""The worker thread and the links it runs over."""
