"""Choosing methods and entering data by hand. Every form is made from what the methods declare."""
