"""The pages under Data, a module for each."""
