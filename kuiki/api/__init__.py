"""The REST API, its tokens and its documentation."""
