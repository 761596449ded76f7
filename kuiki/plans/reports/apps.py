from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "kuiki.plans.reports"
