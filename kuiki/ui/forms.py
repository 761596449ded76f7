from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """Makes `{{ form }}` and `{% field form.name %}` use Kuiki's markup."""

    form_template_name = "ui/form.html"
    field_template_name = "ui/field.html"
