"""The antenna matrix and set-up pages of both switches."""
