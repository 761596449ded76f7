"""Version 1. Routes and fields are only ever added: a change that would break a script belongs in a version 2."""
