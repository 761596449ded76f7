from django.db import models
from knox.models import AuthToken

LONGEST_NAME = 100


class TokenDetails(models.Model):
    """What knox does not keep. A token from `kuiki adduser` has no such row, and may write."""

    token = models.OneToOneField(AuthToken, models.CASCADE, primary_key=True, related_name="details")
    name = models.CharField(max_length=LONGEST_NAME)
    is_read_only = models.BooleanField()

    def __str__(self) -> str:
        return self.name
