"""The Word documents: the draft of the plan, its summary and the yearly report. They are always in Japanese."""
