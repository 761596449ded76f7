from kuiki.plans.reports.services import remove_expired


def install(sample: bool = False) -> None:
    """Old files also go when the server starts, in case nobody exports again."""
    remove_expired()
