"""YCCC MOAS II relay controller."""
