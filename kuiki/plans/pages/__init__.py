"""The pages of a plan. They read its outcome and save its choices; the arithmetic is in `methods/`."""
