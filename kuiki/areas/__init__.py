"""Prefectures, municipalities and code changes; who may see and change what."""
