"""New factor editions as the inventories meet them: their effect, and moving to one."""
