"""The Progress pages: the plan in force against what has happened since."""
