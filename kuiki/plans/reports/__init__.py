"""Files that staff hand over, and the job that makes them."""
