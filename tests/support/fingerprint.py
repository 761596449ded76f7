"""Every figure of an installation, with the explanations of its plans and of each inventory's last year.

As a script, it reads the installation that the environment names.
"""

import hashlib
import json


def _digest(content):
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()


def fingerprint():
    from kuiki.formulas.freezing import freeze
    from kuiki.formulas.steps import Explainer
    from kuiki.inventory import runs
    from kuiki.inventory.models import Run
    from kuiki.plans.evaluation import evaluate
    from kuiki.plans.methods.outcome import freeze_outcome
    from kuiki.plans.models import Plan
    from kuiki.rollup.models import Submission

    found = {}
    for run in Run.objects.filter(is_current=True):
        evaluation, explainer = runs.evaluation_of(run), Explainer()
        found[f"{run.area_id} stored"] = _digest(runs.figures_of(run))
        found[f"{run.area_id} worked out again"] = _digest(list(evaluation.figures()))
        steps = {str(year): explainer.step(evaluation.total(), year=year) for year in run.years[-1:]}
        found[f"{run.area_id} explanations"] = _digest(freeze(steps))
    for plan in Plan.objects.all():
        found[f"plan {plan.pk} {plan.status}"] = _digest(freeze_outcome(evaluate(plan)))
    return found | {"submissions": _digest(list(Submission.objects.values()))}


if __name__ == "__main__":
    import django

    django.setup()
    print(json.dumps(fingerprint()))
